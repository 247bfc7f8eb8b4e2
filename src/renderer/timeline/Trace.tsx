import { useLayoutEffect, useRef, type JSX } from 'react'
import uPlot from 'uplot'
import 'uplot/dist/uPlot.min.css'
import type { Columns } from '../../core/dsp/min-max'
import { usePalette, type Palette } from '../shell/theme'
import { useSize } from '../shell/use-size'
import { barsImage } from './bars'

/** As `--axis-width` in timeline.css. */
const AXIS_PIXELS = 44

/** Under this height there is no room for a value at each end of the scale. */
const MIN_AXIS_PIXELS = 30

export interface Scaled extends Columns {
  scale: [low: number, high: number]
}

interface Props {
  label: string
  /** One column to each pixel. Memoise it. */
  columnsFor: (width: number) => Scaled
  version?: number
}

function drawBars({ ctx, bbox, data, scales, height }: uPlot, colour: Palette): void {
  const [, min, max] = data as unknown as Float32Array[]
  const [low, high] = [scales.y.min ?? 0, scales.y.max ?? 1]
  const size = { width: Math.round(bbox.width), height: Math.round(bbox.height) }
  const colours = { ground: colour('surface'), grid: colour('raised'), trace: colour('trace') }
  if (min.length > 0)
    ctx.putImageData(
      barsImage({ min, max }, { ...size, low, high, grid: endTicks(low, high, height), colours }),
      bbox.left,
      bbox.top,
    )
}

/** A round value near each end, as far out as its text can stand. */
function endTicks(low: number, high: number, height: number): number[] {
  const margin = ((high - low) * 5) / height
  const power = 10 ** Math.floor(Math.log10((high - low) / 5))
  const step = power * ([5, 2].find((factor) => factor * power <= (high - low) / 5) ?? 1)
  return [Math.ceil((low + margin) / step) * step, Math.floor((high - margin) / step) * step]
}

function optionsFor(width: number, height: number, colour: Palette): uPlot.Options {
  return {
    width,
    height,
    padding: [2, 0, 2, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, auto: false, min: 0, max: width - AXIS_PIXELS },
      y: { auto: false },
    },
    series: [
      {},
      { auto: false, paths: () => null, points: { show: false } },
      { auto: false, paths: () => null, points: { show: false } },
    ],
    axes: [
      { show: false },
      {
        size: AXIS_PIXELS,
        gap: 3,
        space: 1,
        font: '10px "Inter Variable", sans-serif',
        stroke: colour('muted'),
        ticks: { show: false },
        grid: { show: false },
        splits: (_plot, _axis, low, high) =>
          height < MIN_AXIS_PIXELS ? [] : endTicks(low, high, height),
        values: (_plot, ticks) => ticks.map((tick) => String(Number(tick.toPrecision(3)))),
      },
    ],
    hooks: { draw: [(plot) => drawBars(plot, colour)] },
  }
}

/** A signal, with its scale to the left. */
export function Trace({ label, columnsFor, version }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null)
  const plot = useRef<uPlot>(null)
  const { width, height } = useSize(element)
  const colour = usePalette()

  useLayoutEffect(() => {
    if (!element.current || width <= AXIS_PIXELS || height === 0) return
    const made = new uPlot(optionsFor(width, height, colour), [[], [], []], element.current)
    plot.current = made
    return () => {
      made.destroy()
      plot.current = null
    }
  }, [width, height, colour])

  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => {
      if (!plot.current) return
      const { min, max, scale } = columnsFor(width - AXIS_PIXELS)
      const { data, scales } = plot.current
      plot.current.setData(
        [data[0].length === min.length ? data[0] : min.map((_, x) => x), min, max],
        false,
      )
      // Laying out the axis again is most of uPlot's work, and seldom needed.
      if (scales.y.min === scale[0] && scales.y.max === scale[1]) plot.current.redraw(false)
      else plot.current.setScale('y', { min: scale[0], max: scale[1] })
    })
    return () => cancelAnimationFrame(frame)
  }, [columnsFor, version, width, height, colour])

  return <div ref={element} className="trace" role="img" aria-label={label} />
}
