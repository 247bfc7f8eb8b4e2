import { median, quantile } from '../dsp/statistics'
import type { Character, EpisodeFeatures } from '../model/episode'
import { duration } from '../time/interval'
import type { HeardSound } from './features'

/** No single breath or snore lasts this long, or is this bright. */
const MAX_BREATH_SECONDS = 4
const MAX_BREATH_CENTROID_HZ = 4000

/** A sound is held against this many on each side, which is some minutes of breathing. */
const NEIGHBOURS = 100

/** Breathing repeats itself: at least this share of a breath's neighbours sound much like it. */
const KIN_SHARE = 0.02

/** Two takes of one noise differ by this much. */
const LEAST_DISTANCE_DB = 0.5

/**
 * Oddness counts doublings: of the usual distance to a sound's kin, and of the usual length either
 * way. Length weighs more, since a gasp is strange in timbre too, but lasts as long as a breath.
 */
const LENGTH_WEIGHT = 2
const MAX_BREATH_ODDNESS = 2.5

/** A sound that keeps the breaths' beat may be this much odder. */
const BEAT_ALLOWANCE = 1
const MAX_BEAT_RATIO = 1.35

/** Where plain breathing ends and snoring begins, on each cue, and how far each varies. */
const SNORE_CUES = {
  snrDb: { border: 13, spread: 4 },
  flutter: { border: 0.25, spread: 0.05 },
  lowShare: { border: 0.2, spread: 0.4 },
}

export interface CharacterisedSound extends HeardSound {
  character: Character
}

function around(values: Float64Array, index: number): Float64Array {
  return values.subarray(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1)
}

function timbreDistanceDb(a: HeardSound, b: HeardSound): number {
  let total = 0
  for (let band = 0; band < a.timbreDb.length; band++) {
    total += (a.timbreDb[band] - b.timbreDb[band]) ** 2
  }
  return Math.max(LEAST_DISTANCE_DB, Math.sqrt(total / a.timbreDb.length))
}

function keepsBeat(sounds: readonly HeardSound[], index: number): boolean {
  if (index === 0 || index === sounds.length - 1) return false
  const before = sounds[index].start - sounds[index - 1].start
  const after = sounds[index + 1].start - sounds[index].start
  return Math.max(before / after, after / before) < MAX_BEAT_RATIO
}

/** For each sound, whether it is unlike the breath sounds around it. */
function findStrangers(sounds: readonly HeardSound[]): boolean[] {
  const levelsDb = Float64Array.from(sounds, ({ features }) => features.levelDb)
  const lengths = Float64Array.from(sounds, ({ effectiveSeconds }) => effectiveSeconds)
  const distancesDb = new Float64Array(sounds.length)
  const kinDistancesDb = Float64Array.from(sounds, (sound, i) => {
    const last = Math.min(sounds.length - 1, i + NEIGHBOURS)
    for (let j = Math.max(0, i - NEIGHBOURS); j <= last; j++)
      distancesDb[j] = timbreDistanceDb(sound, sounds[j])
    return quantile(around(distancesDb, i), KIN_SHARE)
  })
  return sounds.map((_, i) => {
    // The noise cuts a faint sound short and colours it, so only a loud one can be called odd.
    if (levelsDb[i] < median(around(levelsDb, i))) return false
    const doublings = (values: Float64Array): number =>
      Math.log2(values[i] / median(around(values, i)))
    const oddness =
      Math.max(0, doublings(kinDistancesDb)) + LENGTH_WEIGHT * Math.abs(doublings(lengths))
    return oddness > MAX_BREATH_ODDNESS + (keepsBeat(sounds, i) ? BEAT_ALLOWANCE : 0)
  })
}

/**
 * Above 0 for a snore, which stands out, pulses, and has a low fundamental. Under 0 for a breath,
 * which is faint, steady and airy. Each cue counts in its own spreads.
 */
export function snoreLikeness(
  { snrDb, flutter, lowShare }: EpisodeFeatures,
  borderSnrDb = SNORE_CUES.snrDb.border,
): number {
  return (
    (snrDb - borderSnrDb) / SNORE_CUES.snrDb.spread +
    (flutter - SNORE_CUES.flutter.border) / SNORE_CUES.flutter.spread +
    (lowShare - SNORE_CUES.lowShare.border) / SNORE_CUES.lowShare.spread
  )
}

/** Tells a night's ordered sounds apart, with the night itself as the only example. */
export function withCharacters(sounds: readonly HeardSound[]): CharacterisedSound[] {
  const strangers = findStrangers(sounds)
  return sounds.map((sound, i) => {
    const { features } = sound
    const isOther =
      strangers[i] ||
      duration(sound) > MAX_BREATH_SECONDS ||
      features.centroidHz > MAX_BREATH_CENTROID_HZ
    if (isOther) return { ...sound, character: 'other' }
    return { ...sound, character: snoreLikeness(features) > 0 ? 'snore' : 'breath' }
  })
}
