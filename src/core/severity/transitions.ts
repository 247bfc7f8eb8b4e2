import { opening, runningMean } from '../dsp/running'
import { peakOf, runsWhere } from '../dsp/runs'
import { quantile, sum } from '../dsp/statistics'
import { duration, touching } from '../time/interval'
import type { Envelope } from './clean-bands'
import { ENVELOPE_RATE_HZ } from './grid'
import { ENERGY_LEVELS } from './types'

const [SILENCE, SOUND, LOUD_SOUND, PAUSE] = ENERGY_LEVELS.keys()

/** A Hann window of 0.5 s, in steps of 0.1 s. */
const WINDOW = [0.5, 1.5, 2.5, 3.5, 4.5].map((step) => Math.sin((Math.PI * step) / 5) ** 2)
const RADIUS = 2

/** Whatever lasts longer than twice this is the room, such as noise that gain control lets swell. */
const FLOOR_RADIUS = 2 * ENVELOPE_RATE_HZ

/** The lower threshold: a sound has as much power as the noise under it. */
const SOUND_OVER_FLOOR = 2

/** The upper threshold: twice the energy that most peaks stay under, for two minutes each way. */
const LOUD_OVER_USUAL = 2
const USUAL_SHARE = 0.85
const NEARBY_STEPS = 120 * ENVELOPE_RATE_HZ

/** A window is sound where over half of it is, so a click leaves a silence whole. */
function soundingWindows(overNoise: Float32Array): Float32Array {
  const floor = opening(runningMean(overNoise, 1), FLOOR_RADIUS)
  // Under 1 the floor is a dropout, and not the room.
  const sounding = overNoise.map((power, i) =>
    Number(power > SOUND_OVER_FLOOR * Math.max(1, floor[i])),
  )
  return runningMean(sounding, RADIUS).map((share) => Number(share > 0.5))
}

function windowed(energy: Float32Array): Float32Array {
  return energy.map((_, i) =>
    WINDOW.reduce((total, weight, k) => total + weight * (energy[i + k - RADIUS] ?? 0), 0),
  )
}

function usualPeak(sounds: readonly { peak: number }[]): number {
  const peaks = sounds.map(({ peak }) => peak)
  return peaks.length === 0 ? 0 : quantile(peaks, USUAL_SHARE)
}

/** Each window's index in `ENERGY_LEVELS`. */
export function energyLevels({ energy, overNoise }: Envelope, pauseSeconds: number): Uint8Array {
  const sounding = soundingWindows(overNoise)
  const energies = windowed(energy)
  const sounds = runsWhere(energy.length, (i) => sounding[i] === 1).map((run) => ({
    ...run,
    peak: peakOf(energies, run),
  }))
  const levels = new Uint8Array(energy.length).fill(SILENCE)
  sounds.forEach(({ start, end }, i) => {
    // The louder side counts, so that turning towards the microphone makes no sound loud.
    const usual = Math.max(
      usualPeak(touching(sounds, { start: start - NEARBY_STEPS, end: start })),
      usualPeak(touching(sounds, { start: end, end: end + NEARBY_STEPS })),
    )
    for (let at = start; at < end; at++) {
      levels[at] = energies[at] > LOUD_OVER_USUAL * usual ? LOUD_SOUND : SOUND
    }
    const silence = { start: i === 0 ? start : sounds[i - 1].end, end: start }
    if (duration(silence) > pauseSeconds * ENVELOPE_RATE_HZ) {
      levels.fill(PAUSE, silence.start, silence.end)
    }
  })
  return levels
}

/** How often each level follows each other, as shares of all steps. None spans two stretches. */
export function transitionTable(envelopes: readonly Envelope[], pauseSeconds: number): number[][] {
  const counts = ENERGY_LEVELS.map(() => ENERGY_LEVELS.map(() => 0))
  for (const envelope of envelopes) {
    const levels = energyLevels(envelope, pauseSeconds)
    for (let i = 1; i < levels.length; i++) counts[levels[i - 1]][levels[i]]++
  }
  const total = sum(counts.flat())
  return counts.map((row) => row.map((count) => count / total))
}
