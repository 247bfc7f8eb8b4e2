import { useCallback, useEffect, type JSX } from 'react'
import { ENVELOPE_RATE_HZ } from '../../core/analysis/envelope'
import { toColumns } from '../../core/dsp/min-max'
import { dbToAmplitude, quantile } from '../../core/dsp/statistics'
import type { SignalName } from '../../core/model/tiles'
import { duration } from '../../core/time/interval'
import { useNight } from '../night/store'
import { useView } from '../night/view'
import { ask } from '../shell/bridge'
import { useAnswer } from '../shell/use-answer'
import { signalColumns, signalTiles } from './columns'
import { useArrivals } from './tiles'
import { Trace } from './Trace'

interface SignalProps {
  label: string
  signal: SignalName
  scale: [number, number]
  gain: number
  /** What stays in place as the gain changes: 0 for the bottom of the scale, 1 for its top. */
  pivot?: number
}

export function SignalTrack({
  label,
  signal,
  scale: [low, high],
  gain,
  pivot = 0.5,
}: SignalProps): JSX.Element {
  const study = useNight((night) => night.study)
  const range = useView((view) => view.range)
  const version = useArrivals((counts) => counts[signal])
  const columnsFor = useCallback(
    (width: number) => signalColumns(study, signal, range, width),
    [study, signal, range],
  )
  useEffect(() => () => signalTiles.wish(String(signal), []), [signal])
  const fixed = low + pivot * (high - low)
  return (
    <Trace
      label={label}
      columnsFor={columnsFor}
      version={version}
      low={fixed + (low - fixed) / gain}
      high={fixed + (high - fixed) / gain}
    />
  )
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
    (width: number) => {
      const edge = (x: number): number =>
        (range.start + (x / width) * duration(range)) * ENVELOPE_RATE_HZ
      const { max } = toColumns(envelope ?? new Float32Array(), 1, width, edge)
      return { min: max.map((value) => 0 * value), max }
    },
    [envelope, range],
  )
  return <Trace label="Evened envelope" columnsFor={columnsFor} low={0} high={1.2 / gain} />
}
