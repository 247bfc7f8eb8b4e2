import type { Signal } from '../model/psg'
import { mean } from './statistics'

const LEVEL_RATE_HZ = 100

/** A sound channel's RMS in steps of about 10 ms: all that sync and the eye need of it. */
export function levelOf(signal: Signal): Signal {
  const step = Math.round(signal.rateHz / LEVEL_RATE_HZ)
  return {
    ...signal,
    rateHz: signal.rateHz / step,
    sampleCount: Math.floor(signal.sampleCount / step),
    read(fromSample, toSample) {
      const half = Math.floor(step / 2)
      const values = signal.read(fromSample * step - half, toSample * step - half)
      return Float32Array.from({ length: toSample - fromSample }, (_, i) => {
        const window = values.subarray(i * step, (i + 1) * step)
        const centre = mean(window)
        let energy = 0
        for (const value of window) energy += (value - centre) ** 2
        return Math.sqrt(energy / step)
      })
    },
  }
}
