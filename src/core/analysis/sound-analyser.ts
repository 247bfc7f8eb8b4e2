import { loadFft } from '../dsp/fft'
import { FirStream } from '../dsp/fir-stream'
import { GrowingArray } from '../dsp/growing-array'
import { AUDIO_RATE_HZ } from '../model/audio'
import type { SoundAnalysis } from '../model/sound-analysis'
import { touching, type Interval } from '../time/interval'
import { withAcousticClasses } from './acoustic-classes'
import { judgePauses } from './apneas'
import { findBreaths } from './breaths'
import { withCharacters } from './character'
import type { Detector } from './detector'
import { AdaptiveDetector } from './episodes'
import { FrameStream } from './frame-stream'
import { levelDbOf } from './frames'
import { highPassTaps } from './high-pass'
import { findLevels } from './levels'
import { ThesisDetector } from './thesis-detector'

const DETECTORS = { adaptive: AdaptiveDetector, thesis: ThesisDetector }

export interface AnalyserOptions {
  /** `thesis` is Karcı's detector as published, for comparison. */
  detector?: keyof typeof DETECTORS
}

/** Hears a night once, block by block. It is given the sound and nothing of the PSG. */
export class SoundAnalyser {
  private readonly loudnessDb = new GrowingArray()
  private sampleCount = 0

  private readonly frames = new FrameStream((frame) => {
    this.loudnessDb.push(levelDbOf(frame.power))
    this.detector.push(frame)
  })
  private readonly filter: FirStream

  private constructor(
    private readonly detector: Detector,
    fullScale: number,
  ) {
    const taps = highPassTaps().map((tap) => tap / fullScale)
    this.filter = new FirStream(taps, (samples) => this.frames.push(samples))
  }

  static async create(
    { detector = 'adaptive' }: AnalyserOptions = {},
    fullScale = 1,
  ): Promise<SoundAnalyser> {
    await loadFft()
    return new SoundAnalyser(new DETECTORS[detector](), fullScale)
  }

  /** Samples at `AUDIO_RATE_HZ`, with full scale at ±`fullScale`. */
  push(samples: Float32Array | Int16Array): void {
    this.sampleCount += samples.length
    this.filter.push(samples)
  }

  /** `gaps` are the stretches, in order, where the recording holds no sound. */
  finish(gaps: Interval[]): SoundAnalysis {
    this.filter.end()
    this.frames.flush()
    const duration = this.sampleCount / AUDIO_RATE_HZ
    const loudnessDb = this.loudnessDb.toArray()
    const sounds = withCharacters(this.detector.end())
    // A breath that a gap cuts off is no episode, but it does end a pause.
    const { apneas, inaudible } = judgePauses(findBreaths(sounds), duration, gaps)
    const whole = sounds.filter((sound) => touching(gaps, sound).length === 0)
    return {
      duration,
      gaps,
      loudnessDb,
      episodes: withAcousticClasses(whole, apneas),
      apneas,
      inaudible,
      levels: findLevels(loudnessDb, duration),
    }
  }
}
