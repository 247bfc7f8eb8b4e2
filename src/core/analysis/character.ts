import type { Character, DetectedSound } from '../model/episode'
import { duration } from '../time/interval'

/** No single breath or snore lasts this long, or is this bright. */
const MAX_BREATH_SECONDS = 4
const MAX_BREATH_CENTROID_HZ = 4000

/** Where plain breathing ends and snoring begins, on each cue, and how far each varies. */
const SNORE_CUES = {
  snrDb: { border: 12, spread: 4 },
  flutter: { border: 0.25, spread: 0.05 },
  lowShare: { border: 0.4, spread: 0.6 },
}

/** A breath is faint, steady and airy. A snore stands out, pulses, and has a low fundamental. */
export function characterOf(sound: DetectedSound): Character {
  const { features } = sound
  if (duration(sound) > MAX_BREATH_SECONDS || features.centroidHz > MAX_BREATH_CENTROID_HZ) {
    return 'other'
  }
  const likeness = (cue: keyof typeof SNORE_CUES): number =>
    (features[cue] - SNORE_CUES[cue].border) / SNORE_CUES[cue].spread
  return likeness('snrDb') + likeness('flutter') + likeness('lowShare') > 0 ? 'snore' : 'breath'
}
