import fc from 'fast-check'
import { loadFft } from '../src/core/dsp/fft'

fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1) })
await loadFft()
