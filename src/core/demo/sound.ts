import { Random } from '../dsp/random'
import { dbToAmplitude } from '../dsp/statistics'
import type { TrueEpisode } from '../evaluation/accuracy'
import { AUDIO_RATE_HZ, toSample } from '../model/audio'
import type { SoundClass } from '../model/classes'
import { duration } from '../time/interval'
import type { NightPlan } from './plan'

const ROOM_NOISE_RMS = dbToAmplitude(-58)
const MAINS_HZ = 50
const FADE_SECONDS = 0.08

/** A source of pulses and rushing air, heard through the resonances of the throat. */
interface Voice {
  pulseHz: [number, number]
  /** The share of the sound that is air. */
  air: number
  resonancesHz: number[]
  bandwidthHz: number
  /** How far the loudness dips between bursts or syllables, from 0 to 1. */
  burstDepth: number
}

const SNORE: Voice = {
  pulseHz: [38, 80],
  air: 0.08,
  resonancesHz: [170, 460, 1100],
  bandwidthHz: 130,
  burstDepth: 0,
}
const GASP: Voice = {
  pulseHz: [28, 55],
  air: 0.35,
  resonancesHz: [260, 800, 1700, 2900],
  bandwidthHz: 380,
  burstDepth: 0.55,
}

const VOICES: Record<SoundClass, Voice> = {
  snore: SNORE,
  hypopnea: { ...SNORE, pulseHz: [60, 100], air: 0.15 },
  post_apnea: GASP,
  post_hypopnea: { ...GASP, burstDepth: 0.2 },
  recovery: GASP,
  intra_apnea: {
    pulseHz: [90, 140],
    air: 0.7,
    resonancesHz: [1300],
    bandwidthHz: 60,
    burstDepth: 0,
  },
  breath: { pulseHz: [50, 50], air: 1, resonancesHz: [700, 1500], bandwidthHz: 800, burstDepth: 0 },
  other: {
    pulseHz: [900, 1500],
    air: 0.9,
    resonancesHz: [4200, 5600],
    bandwidthHz: 1500,
    burstDepth: 0.6,
  },
}

function addResonance(
  source: Float32Array,
  hz: number,
  bandwidthHz: number,
  into: Float32Array,
): void {
  const radius = Math.exp((-Math.PI * bandwidthHz) / AUDIO_RATE_HZ)
  const feedback = 2 * radius * Math.cos((2 * Math.PI * hz) / AUDIO_RATE_HZ)
  const decay = radius * radius
  let last = 0
  let beforeLast = 0
  for (let i = 2; i < source.length; i++) {
    const value = source[i] - source[i - 2] + feedback * last - decay * beforeLast
    beforeLast = last
    last = value
    into[i] += value * Math.sqrt(200 / hz)
  }
}

function renderEpisode(episode: TrueEpisode, random: Random): Float32Array {
  const voice = VOICES[episode.class]
  const source = new Float32Array(toSample(duration(episode)))
  const period = AUDIO_RATE_HZ / random.between(...voice.pulseHz)
  const air = Math.sqrt(voice.air)
  for (let i = 0; i < source.length; i++) source[i] = air * random.noise()
  for (let at = 0; at < source.length; at += period * random.between(0.93, 1.07)) {
    source[Math.floor(at)] += Math.sqrt((1 - voice.air) * period)
  }

  const sound = new Float32Array(source.length)
  for (const hz of voice.resonancesHz) {
    addResonance(source, hz * random.between(0.88, 1.12), voice.bandwidthHz, sound)
  }
  const burstStep = (Math.PI * random.between(3, 5)) / AUDIO_RATE_HZ
  let energy = 0
  for (let i = 0; i < sound.length; i++) {
    const fade = Math.min(1, Math.min(i, sound.length - i) / (FADE_SECONDS * AUDIO_RATE_HZ))
    const position = i / sound.length
    const swell = 0.5 + 2 * position * (1 - position)
    const burst = voice.burstDepth === 0 ? 1 : 1 - voice.burstDepth * Math.sin(i * burstStep) ** 2
    sound[i] *= fade * swell * burst
    energy += sound[i] ** 2
  }
  const gain = (ROOM_NOISE_RMS * dbToAmplitude(episode.snrDb)) / Math.sqrt(energy / sound.length)
  return sound.map((value) => value * gain)
}

/** The night's sound, a second at a time. `extraNoiseDb` raises the room's noise over the plan's. */
export function* renderSound(plan: NightPlan, extraNoiseDb = 0): Generator<Float32Array> {
  const room = new Random(plan.seed, 1)
  const throat = new Random(plan.seed, 2)
  const noiseRms = ROOM_NOISE_RMS * dbToAmplitude(extraNoiseDb)
  const hum = Float32Array.from(
    { length: AUDIO_RATE_HZ },
    (_, i) => 2 * noiseRms * Math.sin((2 * Math.PI * MAINS_HZ * i) / AUDIO_RATE_HZ),
  )
  const total = toSample(plan.duration)
  let sounding: { firstSample: number; samples: Float32Array }[] = []
  let next = 0
  let noise = 0

  for (let first = 0; first < total; first += AUDIO_RATE_HZ) {
    const block = hum.slice(0, total - first)
    const last = first + block.length
    for (let i = 0; i < block.length; i++) {
      // 0.8² + 0.6² = 1: duller than white noise, at the same power.
      noise = 0.8 * noise + 0.6 * room.noise()
      block[i] += noiseRms * noise
    }
    for (; next < plan.episodes.length && toSample(plan.episodes[next].start) < last; next++) {
      const episode = plan.episodes[next]
      sounding.push({
        firstSample: toSample(episode.start),
        samples: renderEpisode(episode, throat),
      })
    }
    for (const { firstSample, samples } of sounding) {
      const end = Math.min(last, firstSample + samples.length)
      for (let i = Math.max(first, firstSample); i < end; i++)
        block[i - first] += samples[i - firstSample]
    }
    sounding = sounding.filter(({ firstSample, samples }) => firstSample + samples.length > last)
    yield block
  }
}
