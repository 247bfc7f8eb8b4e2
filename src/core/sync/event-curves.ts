import { runningMax, runningMean } from '../dsp/running'
import { isApnea, type ScoredEvent } from '../model/psg'
import { shifted } from '../time/interval'
import { centred, fillDuring, inSamples, standardised } from './curve'
import { aboveFloor } from './signal-curves'

/** Half a breath: holding each sound this long either way closes the gaps in steady breathing. */
const HOLD_SECONDS = 2

/** Breathing resumes with a sound that is louder than any in this time before it. */
const LULL_SECONDS = 8

/** Long enough to flatten a click, and short beside a gasp. */
const ONSET_SECONDS = 0.25

/** A scorer ends an event where the air starts to move. The sound takes a moment to build up. */
const SOUND_LAG_SECONDS = 0.5

/** How far a scorer's borders lie from the truth. */
const BORDER_SECONDS = 1

/** Loudness that wavers by less from breath to breath tells nothing. */
const STEADY_DB = 6

/** What the moment when breathing resumes counts for: in the sound, and in the scoring. */
const RISE_WEIGHT = 4
const RESUMPTION_WEIGHT = 2

/** A hypopnea only muffles the sound, where an apnea stops it. */
const HYPOPNEA_DEPTH = 0.5

/** Further before the first event or after the last, the night may not have been scored. */
const SCORED_REACH_SECONDS = 120

function blurred(values: Float32Array): Float32Array {
  const radius = inSamples(BORDER_SECONDS / 2)
  return runningMean(runningMean(values, radius), radius)
}

/** Low through each pause in the sound, with a peak where the sound comes back. */
export function pauseCurve(loudnessDb: Float32Array): Float32Array {
  const onset = inSamples(ONSET_SECONDS)
  const halfLull = inSamples(LULL_SECONDS / 2)
  const level = runningMean(aboveFloor(loudnessDb), onset)
  const loudest = runningMax(level, halfLull)
  const steps = new Float32Array(level.length)
  for (let i = onset + halfLull; i < level.length - onset; i++) {
    steps[i] = Math.max(0, level[i + onset] - loudest[i - onset - halfLull])
  }
  const rise = blurred(steps)
  const held = runningMax(level, inSamples(HOLD_SECONDS))
  for (let i = 0; i < held.length; i++) held[i] += RISE_WEIGHT * rise[i]
  return standardised(held, STEADY_DB)
}

/** The `pauseCurve` that the scored apneas and hypopneas lead one to expect. */
export function eventCurve(events: readonly ScoredEvent[], seconds: number): Float32Array {
  const expected = new Float32Array(inSamples(seconds))
  for (const { type, start, end } of events.map((event) => shifted(event, SOUND_LAG_SECONDS))) {
    fillDuring(expected, { start, end: end - HOLD_SECONDS }, isApnea(type) ? -1 : -HYPOPNEA_DEPTH)
    const border = { start: end - BORDER_SECONDS, end: end + BORDER_SECONDS }
    fillDuring(expected, border, RESUMPTION_WEIGHT)
  }
  const curve = centred(blurred(expected))
  const first = Math.min(...events.map(({ start }) => start))
  const last = Math.max(...events.map(({ end }) => end))
  fillDuring(curve, { start: 0, end: first - SCORED_REACH_SECONDS }, NaN)
  fillDuring(curve, { start: last + SCORED_REACH_SECONDS, end: seconds }, NaN)
  return curve
}
