import type { SoundAnalysis } from '../model/sound-analysis'
import type { Interval } from '../time/interval'

/** All of it comes from the sound alone. */
export type NightLoudness = Pick<SoundAnalysis, 'loudnessDb' | 'gaps' | 'apneas'>

/** A row of context for each episode. Give all the night's episodes, labelled or not, in order. */
export declare function nightContext(
  episodes: readonly Interval[],
  night: NightLoudness,
): number[][]
