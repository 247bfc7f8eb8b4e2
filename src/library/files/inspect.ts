import { scoringFormatName } from '../../core/formats/scoring/formats'
import type { Scoring } from '../../core/formats/scoring/scoring'
import { isRespiratory } from '../../core/model/psg'
import { formatDuration } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { LABELS_CSV } from './own-export'
import type { NightFile } from './recognise'

export function formatOf(file: NightFile): string {
  if (file.kind === 'media') return file.probe.format
  return file.kind === 'psg' ? file.recording.format : file.scoring.format
}

function contentsOf({ kind, events, stages }: Scoring): string[] {
  if (kind === 'labels') return [counted(events.length, 'interval')]
  const respiratory = events.filter(({ type }) => isRespiratory(type)).length
  return [
    ...(respiratory > 0 ? [counted(respiratory, 'apnea or hypopnea', 'apneas and hypopneas')] : []),
    ...(stages.length > 0 ? ['hypnogram'] : []),
    ...(respiratory + stages.length === 0 && events.length > 0
      ? [counted(events.length, 'annotation')]
      : []),
  ]
}

/** What a file is and holds, in a line. */
export function describeFile(file: NightFile): string {
  if (file.kind === 'scoring') {
    const { format } = file.scoring
    const name = format === LABELS_CSV.id ? LABELS_CSV.name : scoringFormatName(format)
    return [name, ...contentsOf(file.scoring)].join(', ')
  }
  const format = formatOf(file).toUpperCase()
  if (file.kind === 'psg') {
    const { duration, signals } = file.recording
    return [
      format,
      formatDuration(duration),
      counted(signals.length, 'channel'),
      ...contentsOf(file.scoring),
    ].join(', ')
  }
  const { picture, tracks, estimatedSeconds } = file.probe
  const sound =
    tracks.length === 0 ? ['no sound'] : tracks.length > 1 ? [`${tracks.length} audio tracks`] : []
  const length = estimatedSeconds > 0 ? [formatDuration(estimatedSeconds)] : []
  return [`${format} ${picture ? 'video' : 'sound'}`, ...length, ...sound].join(', ')
}
