import { useCallback, useEffect, type JSX } from 'react'
import { ENVELOPE_RATE_HZ } from '../../core/analysis/envelope'
import { toColumns, type Columns } from '../../core/dsp/min-max'
import { clamp, dbToAmplitude, quantile } from '../../core/dsp/statistics'
import type { SignalName } from '../../core/model/tiles'
import { duration } from '../../core/time/interval'
import { useNight } from '../night/store'
import { useView } from '../night/view'
import { ask } from '../shell/bridge'
import { useAnswer } from '../shell/use-answer'
import { signalColumns, signalTiles } from './columns'
import { useArrivals } from './tiles'
import { Trace, type Scaled } from './Trace'

/** Past this the room's noise would fill the track, and look like breathing. */
const MAX_FITTING_GAIN = 16

interface SignalProps {
  label: string
  signal: SignalName
  low: number
  high: number
  gain: number
  /** A swing grows about its middle, and a saturation from its top. A sound also grows to fit what is in view. */
  kind: 'swing' | 'saturation' | 'sound'
}

/** By halves, so that the scale mostly stands still. A night's sounds span too much for any one scale. */
function fittingGain({ min, max }: Columns, low: number, high: number): number {
  const middle = (low + high) / 2
  const reach = max.reduce(
    (most, value, x) => Math.max(most, value - middle || 0, middle - min[x] || 0),
    0,
  )
  return clamp(2 ** Math.floor(Math.log2((high - middle) / reach)), 1, MAX_FITTING_GAIN)
}

export function SignalTrack({ label, signal, low, high, gain, kind }: SignalProps): JSX.Element {
  const study = useNight((night) => night.study)
  const range = useView((view) => view.range)
  const version = useArrivals((counts) => counts[signal])
  const columnsFor = useCallback(
    (width: number): Scaled => {
      const columns = signalColumns(study, signal, range, width)
      const factor = kind === 'sound' ? gain * fittingGain(columns, low, high) : gain
      const fixed = kind === 'saturation' ? high : (low + high) / 2
      return {
        ...columns,
        scale: [fixed + (low - fixed) / factor, fixed + (high - fixed) / factor],
      }
    },
    [study, signal, range, low, high, gain, kind],
  )
  useEffect(() => () => signalTiles.wish(String(signal), []), [signal])
  return <Trace label={label} columnsFor={columnsFor} version={version} />
}

/** The evened-out envelope, as a share of its typical peak, so that a quiet hour shows its pauses as a loud one does. */
export function EnvelopeTrack({ gain }: { gain: number }): JSX.Element {
  const { id, scale } = useNight((night) => night.study)
  const range = useView((view) => view.range)
  const envelope = useAnswer(
    useCallback(async () => {
      const amplitudes = await ask('readEnvelope', id)
      const peak = quantile(amplitudes, 0.99) || dbToAmplitude(scale.loudDb)
      return amplitudes.map((amplitude) => amplitude / peak)
    }, [id, scale]),
  )
  const columnsFor = useCallback(
    (width: number): Scaled => {
      const edge = (x: number): number =>
        (range.start + (x / width) * duration(range)) * ENVELOPE_RATE_HZ
      const { max } = toColumns(envelope ?? new Float32Array(), 1, width, edge)
      return { min: max.map((value) => 0 * value), max, scale: [0, 1.2 / gain] }
    },
    [envelope, range, gain],
  )
  return <Trace label="Evened envelope" columnsFor={columnsFor} />
}
