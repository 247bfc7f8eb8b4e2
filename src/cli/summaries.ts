import { acousticIndices } from '../core/analysis/indices'
import { className } from '../core/model/classes'
import { EVENT_NAMES, EVENT_TYPES, STAGES } from '../core/model/psg'
import type { Sync } from '../core/model/sync'
import { describeMap } from '../core/night/describe-sync'
import type { ChannelRespiration } from '../core/night/flow-opinion'
import { inClassOrder } from '../core/sets/counts'
import { totalDuration } from '../core/time/interval'
import { formatDuration, formatStart } from '../core/time/wall-clock'
import { counted } from '../core/words'
import { describeFile } from '../library/files/inspect'
import type { NightFile } from '../library/files/recognise'
import type { ClassifiedNight } from '../library/models/analyse-with-model'
import { alignColumns } from './terminal'

export const SYNTHETIC_NOTICE = 'This night is synthetic: no patient made these sounds.'

function indented(rows: string[][]): string[] {
  return alignColumns(rows).map((line) => `  ${line}`)
}

export function fileSummary(file: NightFile): string[] {
  if (file.kind === 'media') {
    const tracks = file.probe.tracks.map(({ codec, rateHz, channels }, i) => [
      `Audio track ${i + 1}`,
      codec,
      `${rateHz} Hz`,
      counted(channels, 'channel'),
    ])
    return [
      describeFile(file),
      ...indented(tracks),
      ...(file.probe.synthetic ? [SYNTHETIC_NOTICE] : []),
    ]
  }
  const { events, stages, unknownNames } = file.scoring
  const { start } = file.kind === 'psg' ? file.recording : file.scoring
  const signals = file.kind === 'psg' ? file.recording.signals : []
  const counts = EVENT_TYPES.map(
    (type) => [EVENT_NAMES[type], events.filter((event) => event.type === type).length] as const,
  )
  const lengths = STAGES.map(
    (name) => [name, totalDuration(stages.filter(({ stage }) => stage === name))] as const,
  )
  return [
    describeFile(file),
    start ? `Starts ${formatStart(start)}` : 'It gives no clock time.',
    ...indented(
      signals.map(({ label, rateHz, unit, role }) => [
        label,
        `${+rateHz.toFixed(3)} Hz`,
        unit,
        role ?? '',
      ]),
    ),
    ...indented([
      ...counts.filter(([, count]) => count > 0).map(([name, count]) => [name, String(count)]),
      ...lengths
        .filter(([, length]) => length > 0)
        .map(([name, length]) => [`Stage ${name}`, formatDuration(length)]),
    ]),
    ...(unknownNames.length > 0
      ? [`Unknown names, which --name can explain: ${unknownNames.join(', ')}`]
      : []),
  ]
}

export function syncSummary({ status, evidence, anchors, reason }: Sync): string[] {
  if (status === 'uncertain')
    return [`Sync is uncertain, so the PSG proposes no classes. ${reason}`]
  return [`In sync (${evidence}). ${describeMap(anchors)}`]
}

function classTable({ sound, proposals, predictions }: ClassifiedNight): string[] {
  const columns = Object.entries({
    'By sound': sound.episodes.map(({ acousticClass }): string => acousticClass),
    'By model': predictions?.map((prediction) => prediction.class) ?? [],
    'By PSG': proposals.flatMap((proposal) => proposal?.class ?? []),
  }).filter(([, classes]) => classes.length > 0)
  const ids = [...new Set(columns.flatMap(([, classes]) => classes))].sort(inClassOrder)
  const rows = ids.map((id) => [
    className(id),
    ...columns.map(([, classes]) => String(classes.filter((found) => found === id).length)),
  ])
  return rows.length === 0 ? [] : indented([['', ...columns.map(([head]) => head)], ...rows])
}

export function analysisSummary(night: ClassifiedNight): string[] {
  const { sound, sync, synthetic } = night
  const { apneasPerHour, judgedHours } = acousticIndices(sound)
  const gaps = sound.gaps.length > 0 ? `, with ${counted(sound.gaps.length, 'gap')}` : ''
  return [
    ...(synthetic ? [SYNTHETIC_NOTICE] : []),
    `${formatDuration(sound.duration)} of sound${gaps}: ${counted(sound.episodes.length, 'episode')}.`,
    ...classTable(night),
    apneasPerHour === null
      ? 'Breathing cannot be heard, so apneas cannot be counted.'
      : `${counted(sound.apneas.length, 'apnea')} heard: ${apneasPerHour.toFixed(1)} an hour, over the ${formatDuration(judgedHours * 3600)} that could be judged.`,
    ...(sync ? syncSummary(sync) : []),
    'These are acoustic estimates for research, and not a diagnosis.',
  ]
}

export function respirationSummary({
  channel,
  epochs,
  apneas,
  unreadable,
}: ChannelRespiration): string[] {
  const classes = [...new Set(epochs.map((epoch) => epoch.class))].sort()
  return [
    `${channel}: ${counted(apneas.length, 'apnea')} in ${counted(epochs.length, 'epoch')} of 20 s.`,
    ...indented(
      classes.map((name) => [name, String(epochs.filter((epoch) => epoch.class === name).length)]),
    ),
    ...(unreadable.length > 0
      ? [`The flow cannot be read for ${formatDuration(totalDuration(unreadable))}.`]
      : []),
  ]
}
