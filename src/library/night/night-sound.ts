import { createHash } from 'node:crypto'
import { SYNTHETIC_MARK } from '../../core/demo/plan'
import { UserError } from '../../core/errors'
import type { EdfSignal } from '../../core/formats/edf/reader'
import type { NightChoices } from '../../core/model/import'
import { startClockAt, type StartClock } from '../../core/time/wall-clock'
import { FileError } from '../files/file-errors'
import { fileSource, fingerprint } from '../files/file-source'
import type { Job } from '../job'
import { chooseSound } from '../media/choose-sound'
import { extractSound, type Extraction } from '../media/extract'
import { extractMicrophone } from '../media/microphone'
import type { PcmSink } from '../media/sound-writer'
import type { NightFiles } from './open-night'

/** Where a night's sound comes from: its media files, or else the PSG's microphone channel. */
export interface NightSound {
  /** The same for the same sound, wherever its files lie and whatever they are called. */
  id: string
  start: StartClock | null
  synthetic: boolean
  extract(sink: PcmSink, job: Job): Promise<Extraction>
}

function idOf(pieces: readonly (string | number)[]): string {
  return createHash('sha256').update(pieces.join('\n')).digest('hex').slice(0, 12)
}

/** The fastest, if there are several. Throws where the night has no sound at all. */
export function microphoneOf({ psg }: NightFiles): EdfSignal {
  if (!psg)
    throw new UserError('There is no video or sound among these files. Add the night’s recording.')
  const microphones = psg.recording.signals.filter(({ role }) => role === 'microphone')
  if (microphones.length === 0) {
    throw new FileError(
      psg.path,
      'it is a PSG with no microphone channel, and no video or sound came with it. Add the night’s recording.',
    )
  }
  return microphones.reduce((a, b) => (b.rateHz > a.rateHz ? b : a))
}

export async function soundOf(
  night: NightFiles,
  choices: NightChoices,
  job: Job,
): Promise<NightSound> {
  const { parts, psg } = night
  if (parts.length > 0) {
    const chosen = await chooseSound(parts, choices.audioTrack, job.signal)
    const { start } = parts[0]
    return {
      id: idOf(parts.flatMap(({ path }, i) => [fingerprint(fileSource(path)), chosen[i].track])),
      start: start === null ? null : startClockAt(start),
      synthetic: parts.some(({ synthetic }) => synthetic),
      extract: (sink, job) => extractSound(parts, chosen, sink, job),
    }
  }
  const microphone = microphoneOf(night)
  return {
    id: idOf([psg ? fingerprint(fileSource(psg.path)) : '', microphone.label]),
    start: psg?.recording.start ?? null,
    synthetic: psg?.recording.equipment === SYNTHETIC_MARK,
    async extract(sink, job) {
      await extractMicrophone(microphone, sink, job)
      const warnings = [`The sound is the PSG’s channel "${microphone.label}".`]
      return { parts: [], gaps: psg?.recording.gaps ?? [], warnings }
    },
  }
}
