import { Correlator, highestPeaks } from '../dsp/correlation'
import { runningMax } from '../dsp/running'
import { excerpt, inSamples, type CurvePair } from './curve'
import { MAX_DRIFT } from './timing'

/** Drift smears a section of this length by a small part of a breath. */
const SECTION_SECONDS = 300

/** A sound of over eight hours is sampled, so that the cost grows with the PSG's length alone. */
const MAX_SECTIONS = 96

/** What a section must score, in standard deviations, to add to a run. */
const CHANCE_Z = 1.5

/** The runners-up are always kept, as rivals. */
const MIN_PLACES = 3

/** Each long stall makes another place, which outscores the last of this many by this factor. */
const MAX_PLACES = 24
const STANDS_OUT = 1.6

/** Somewhere on the PSG that a part of the sound fits. */
export interface Place {
  audio: number
  /** PSG time less audio time, at `audio`. */
  offset: number
}

function rms(values: Float32Array): number {
  let energy = 0
  for (let i = 0; i < values.length; i++) energy += values[i] ** 2
  return Math.sqrt(energy / values.length)
}

/**
 * Slides sections of the sound along the whole PSG, and adds up runs of sections that fit at one
 * offset, give or take the drift. Gives the best places first, `apartSeconds` from each other.
 */
export function findPlaces({ rateHz, sound, psg }: CurvePair, apartSeconds: number): Place[] {
  const length = Math.min(sound.length, inSamples(SECTION_SECONDS, rateHz))
  const count = Math.min(MAX_SECTIONS, Math.ceil(sound.length / length))
  const spacing = (sound.length - length) / Math.max(1, count - 1)
  const correlator = new Correlator(excerpt(psg, -length, psg.length + 2 * length))

  // Index i stands for a lag of i − sound.length samples.
  let runs: Float32Array = new Float32Array(sound.length + psg.length + 1)
  const bestRuns = new Float32Array(runs.length)
  const bestAudio = new Float32Array(runs.length)
  for (let section = 0; section < count; section++) {
    const first = Math.round(section * spacing)
    const audio = (first + length / 2) / rateHz
    const slack = Math.round(MAX_DRIFT * first) - Math.round(MAX_DRIFT * (first - spacing))
    if (slack > 0) runs = runningMax(runs, slack)
    const products = correlator.slide(excerpt(sound, first, length))
    const deviation = rms(products)
    if (deviation === 0) continue
    const firstIndex = sound.length - first - length
    for (let at = 0, i = firstIndex; at < products.length; at++, i++) {
      // The larger of it and 0, with no branch for noise to mispredict.
      const run = runs[i] + products[at] / deviation - CHANCE_Z
      runs[i] = (run + Math.abs(run)) / 2
      if (runs[i] <= bestRuns[i]) continue
      bestRuns[i] = runs[i]
      bestAudio[i] = audio
    }
  }
  const peaks = highestPeaks(bestRuns, MAX_PLACES, inSamples(apartSeconds, rateHz))
  const chance = bestRuns[peaks[peaks.length - 1]]
  return peaks
    .filter((i, rank) => bestRuns[i] > (rank < MIN_PLACES ? 0 : STANDS_OUT * chance))
    .map((i) => ({ audio: bestAudio[i], offset: (i - sound.length) / rateHz }))
}
