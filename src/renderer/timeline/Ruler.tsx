import { useCallback, type JSX } from 'react'
import type { NightClock } from '../../core/night/night-clock'
import { duration, type Interval } from '../../core/time/interval'
import { formatTimeOfDay } from '../../core/time/wall-clock'
import { Canvas, scaleOf, type Surface } from './Canvas'

const STEP_SECONDS = [
  0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900,
  1800, 3600, 7200, 21_600,
]
const MIN_TICK_PIXELS = 90

/** Round clock times along `range`. */
export function Ruler({ clock, range }: { clock: NightClock; range: Interval }): JSX.Element {
  const paint = useCallback(
    ({ context, colour, width, height }: Surface) => {
      const least = (MIN_TICK_PIXELS * duration(range)) / width
      const step = STEP_SECONDS.find((seconds) => seconds >= least) ?? least
      const x = scaleOf(range, width)
      let taken = -Infinity
      for (
        let tick = Math.ceil(clock.at(range.start) / step);
        tick * step < clock.at(range.end);
        tick++
      ) {
        const left = Math.round(x(clock.audioTimeOf(tick * step)))
        // The ticks of a stall all fall on one spot.
        if (left < taken) continue
        const text = formatTimeOfDay(
          tick * step,
          Math.max(0, Math.ceil(-Math.log10(step) - 1e-9)),
        ).slice(0, step >= 60 ? 5 : undefined)
        taken = left + 4 + context.measureText(text).width
        context.fillStyle = colour('line-strong')
        context.fillRect(left, 4, 1, height)
        context.fillStyle = colour('muted')
        if (taken <= width) context.fillText(text, left + 4, height / 2)
      }
    },
    [clock, range],
  )
  return <Canvas paint={paint} label="Clock times" />
}
