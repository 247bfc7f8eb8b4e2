import { median } from '../dsp/statistics'
import { MIN_APNEA_SECONDS } from '../model/sound-analysis'
import { duration, joinNear, touching, type Interval } from '../time/interval'
import type { CharacterisedSound } from './character'

/** Shorter sounds are the clicks and chokes of an effort that moves no air. */
const MIN_BREATH_SECONDS = 0.5

const MAX_GASP_SECONDS = 2.5

/** The longest silence between two breaths of a slow sleeper. */
const MAX_BREATH_SPACING_SECONDS = 7

/** The sleeper's beat is taken from this many breaths on each side. */
const NEIGHBOURS = 50

/** Anything quicker is more likely each breath heard twice, in and out. */
const MIN_BEAT_SECONDS = 3.5

/** Short of two, which would be a breath left out. */
const MAX_BEATS = 1.75

/** Breathing that had only sunk under the room's noise comes back more faintly than this. */
export const MIN_RESUMPTION_DB = 10

/** A sound that moved air, in one episode or in several that touch. */
export interface HeardBreath extends Interval {
  prominenceDb: number
}

/** For each sound, whether the one before it is near enough to be the breath before. */
function followsOn(sounds: readonly Interval[], noises: readonly Interval[]): boolean[] {
  const steps = sounds.map(({ start }, i) =>
    i > 0 && start - sounds[i - 1].end <= MAX_BREATH_SPACING_SECONDS
      ? start - sounds[i - 1].start
      : NaN,
  )
  return steps.map((step, i) => {
    if (Number.isNaN(step)) return false
    const nearby = steps.slice(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1)
    const beat = Math.max(MIN_BEAT_SECONDS, median(nearby.filter(Number.isFinite)))
    // A word or a cough may hide the breath between two others.
    const between = { start: sounds[i - 1].end, end: sounds[i].start }
    return step <= MAX_BEATS * beat || touching(noises, between).length > 0
  })
}

/**
 * In a night of few apneas a gasp has no kin, and so passes for another kind of sound. It is known by
 * its place: it ends a pause, leads the next breath by a beat, and is the louder.
 */
function gaspBetween(
  before: HeardBreath,
  after: HeardBreath,
  noises: readonly CharacterisedSound[],
): HeardBreath[] {
  const last = touching(noises, { start: before.end, end: after.start }).at(-1)
  const isGasp =
    last &&
    last.start - before.end > MIN_APNEA_SECONDS + 1 &&
    after.start - last.start <= MAX_BEATS * MIN_BEAT_SECONDS &&
    duration(last) >= MIN_BREATH_SECONDS &&
    duration(last) <= MAX_GASP_SECONDS &&
    last.prominenceDb >= after.prominenceDb
  // It may still be a cough, so it moves a pause's end and never makes the pause more credible.
  return isGasp ? [{ start: last.start, end: last.end, prominenceDb: after.prominenceDb }] : []
}

/**
 * The sounds that show breathing. Breaths come in a row, so a lone sound is not one, except for the
 * single snort between two apneas.
 */
export function findBreaths(sounds: readonly CharacterisedSound[]): HeardBreath[] {
  const breathLike = sounds.filter(({ character }) => character !== 'other')
  const candidates = joinNear(breathLike)
    .filter((span) => duration(span) >= MIN_BREATH_SECONDS)
    .map((span) => ({
      ...span,
      prominenceDb: Math.max(...touching(breathLike, span).map((part) => part.prominenceDb)),
    }))
  const noises = sounds.filter(({ character }) => character === 'other')
  const follows = followsOn(candidates, noises)
  const breaths = candidates.filter(({ start, end, prominenceDb }, i) => {
    const before = i === 0 ? Infinity : start - candidates[i - 1].end
    const after = (candidates.at(i + 1)?.start ?? Infinity) - end
    const isSnort =
      prominenceDb >= MIN_RESUMPTION_DB && Math.min(before, after) >= MIN_APNEA_SECONDS
    return follows[i] || follows[i + 1] || isSnort
  })
  return breaths.flatMap((breath, i) => [
    ...(i > 0 ? gaspBetween(breaths[i - 1], breath, noises) : []),
    breath,
  ])
}
