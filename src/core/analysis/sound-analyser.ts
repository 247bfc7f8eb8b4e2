import { loadFft } from '../dsp/fft'
import { FirStream } from '../dsp/fir-stream'
import { GrowingArray } from '../dsp/growing-array'
import { powerToDb, sum } from '../dsp/statistics'
import { AUDIO_RATE_HZ } from '../model/audio'
import type { DetectedSound } from '../model/episode'
import type { SoundAnalysis } from '../model/sound-analysis'
import { touching, type Interval } from '../time/interval'
import { withAcousticClasses } from './acoustic-classes'
import { findApneas } from './apneas'
import { characterOf } from './character'
import { detectSounds } from './episodes'
import { FrameStream } from './frames'
import { highPassTaps } from './high-pass'
import { StretchStream } from './stretches'

const SILENCE_POWER = 1e-12

/** Hears a night once, block by block. It is given the sound and nothing of the PSG. */
export class SoundAnalyser {
  private readonly sounds: DetectedSound[] = []
  private readonly loudnessDb = new GrowingArray()
  private sampleCount = 0

  private readonly stretches = new StretchStream((stretch) => {
    this.sounds.push(...detectSounds(stretch, this.sounds.at(-1)?.end ?? 0))
  })
  private readonly frames = new FrameStream((frame) => {
    this.loudnessDb.push(powerToDb(sum(frame.power) + SILENCE_POWER))
    this.stretches.push(frame)
  })
  private readonly filter = new FirStream(highPassTaps(), (samples) => this.frames.push(samples))

  private constructor() {}

  static async create(): Promise<SoundAnalyser> {
    await loadFft()
    return new SoundAnalyser()
  }

  /** Samples at `AUDIO_RATE_HZ`, with full scale at ±1. */
  push(samples: Float32Array): void {
    this.sampleCount += samples.length
    this.filter.push(samples)
  }

  /** `gaps` are the stretches, in order, where the recording holds no sound. */
  finish(gaps: Interval[]): SoundAnalysis {
    this.filter.end()
    this.stretches.end()
    const duration = this.sampleCount / AUDIO_RATE_HZ
    const sounds = this.sounds
      .filter((sound) => touching(gaps, sound).length === 0)
      .map((sound) => ({ ...sound, character: characterOf(sound) }))
    const apneas = findApneas(sounds, gaps)
    return {
      duration,
      gaps,
      loudnessDb: this.loudnessDb.toArray(),
      episodes: withAcousticClasses(sounds, apneas),
      apneas,
      inaudible: [],
      levels: [{ start: 0, end: duration, gain: 1 }],
    }
  }
}
