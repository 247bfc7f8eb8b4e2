import { powerToDb, quantile } from './statistics'

const FRAME_SECONDS = 0.1
const SILENCE_POWER = 1e-12

/** Hiss and hum vary by less than this. A room with a sleeper varies by more. */
const STEADY_SPREAD_DB = 3

/** Under this correlation, two channels would cancel each other. */
const INVERTED_CORRELATION = -0.1

export interface Mix {
  /** One for each channel. A dead channel's is 0, and an inverted one's is negative. */
  weights: number[]
  /** How far the loudness of the best channel rises and falls. */
  spreadDb: number
}

/** Differences leave out a constant offset, and most of the hum. */
function differences(samples: Float32Array): Float32Array {
  return samples.subarray(1).map((value, i) => value - samples[i])
}

function dot(a: Float32Array, b: Float32Array): number {
  let total = 0
  for (let i = 0; i < a.length; i++) total += a[i] * b[i]
  return total
}

function spreadOf(samples: Float32Array, rateHz: number): number {
  const length = Math.round(FRAME_SECONDS * rateHz)
  const levelsDb = Array.from({ length: Math.floor(samples.length / length) }, (_, i) => {
    const frame = samples.subarray(i * length, (i + 1) * length)
    return powerToDb(dot(frame, frame) / length + SILENCE_POWER)
  })
  return levelsDb.length === 0 ? 0 : quantile(levelsDb, 0.98) - quantile(levelsDb, 0.2)
}

/** How to fold a track's channels into one, judged on a sample of each. */
export function chooseMix(samples: readonly Float32Array[], rateHz: number): Mix {
  const channels = samples.map(differences).map((values) => ({
    values,
    energy: dot(values, values),
    spreadDb: spreadOf(values, rateHz),
  }))
  const lively = channels.filter(({ spreadDb }) => spreadDb > STEADY_SPREAD_DB)
  const sounding = channels.filter(({ energy }) => energy > 0)
  const live = [lively, sounding].find((group) => group.length > 0) ?? channels
  const loudest = live.reduce((a, b) => (b.energy > a.energy ? b : a))
  return {
    weights: channels.map((channel) => {
      if (!live.includes(channel)) return 0
      const correlation =
        dot(channel.values, loudest.values) / Math.sqrt(channel.energy * loudest.energy)
      return (correlation < INVERTED_CORRELATION ? -1 : 1) / live.length
    }),
    // Steady sound still beats a track of silence.
    spreadDb: sounding.length === 0 ? -1 : Math.max(...live.map(({ spreadDb }) => spreadDb)),
  }
}
