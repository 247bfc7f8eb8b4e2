import { sum } from '../dsp/statistics'
import { MAX_APNEA_SECONDS, MIN_APNEA_SECONDS, type SoundAnalysis } from '../model/sound-analysis'
import { duration, overlap, touching, without, type Interval } from '../time/interval'
import { MIN_RESUMPTION_DB, type HeardBreath } from './breaths'

/** The breath before the pause goes on in silence for about this long. */
const EXHALATION_SECONDS = 0.5

/** Few apneas are longer, so a longer pause is believed only among shorter ones. */
const USUAL_APNEA_SECONDS = 60

/** How far around a pause the other silences bear on it. */
const CONTEXT_SECONDS = 180

/** The seam between two files of a recording is too short to hide a breath. */
const MAX_SEAM_SECONDS = 0.5

interface Pause extends Interval {
  /** Audible breathing stops, and resumes abruptly. */
  isApneaLike: boolean
}

/** Every silence of an apnea's length in one unbroken part of the recording. */
function pausesIn(part: Interval, breaths: readonly HeardBreath[]): Pause[] {
  return [...breaths, null].flatMap((resumption, i) => {
    const start = i === 0 ? part.start : breaths[i - 1].end + EXHALATION_SECONDS
    const pause = { start, end: resumption?.start ?? part.end }
    if (duration(pause) < MIN_APNEA_SECONDS) return []
    const isApneaLike =
      i > 0 &&
      resumption !== null &&
      resumption.prominenceDb >= MIN_RESUMPTION_DB &&
      duration(pause) <= MAX_APNEA_SECONDS
    return [{ ...pause, isApneaLike }]
  })
}

/** Where most of the silence nearby is plainly not apnea, quiet breathing is not being heard. */
function isCredible(pause: Pause, pauses: readonly Pause[]): boolean {
  const context = { start: pause.start - CONTEXT_SECONDS, end: pause.end + CONTEXT_SECONDS }
  const votes = touching(pauses, context).map((near) => {
    const speaksFor = near.isApneaLike && duration(near) <= USUAL_APNEA_SECONDS
    return (speaksFor ? 1 : -1) * overlap(near, context)
  })
  return sum(votes) > 0
}

/** Each silence of 10 s or more is either an apnea, or a stretch that cannot be judged. */
export function judgePauses(
  breaths: readonly HeardBreath[],
  seconds: number,
  gaps: readonly Interval[],
): Pick<SoundAnalysis, 'apneas' | 'inaudible'> {
  const breaks = gaps.filter((gap) => duration(gap) > MAX_SEAM_SECONDS)
  const parts = without([{ start: 0, end: seconds }], breaks)
  const pauses = parts.flatMap((part) => {
    const heard = touching(breaths, part)
    return heard.length > 0 ? pausesIn(part, heard) : [{ ...part, isApneaLike: false }]
  })
  const apneas: Interval[] = []
  const inaudible: Interval[] = []
  for (const pause of pauses) {
    const verdict = pause.isApneaLike && isCredible(pause, pauses) ? apneas : inaudible
    verdict.push({ start: pause.start, end: pause.end })
  }
  return { apneas, inaudible: without(inaudible, gaps) }
}
