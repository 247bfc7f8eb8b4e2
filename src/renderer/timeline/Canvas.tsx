import { useLayoutEffect, useRef, type JSX } from 'react'
import { duration, type Interval } from '../../core/time/interval'
import { usePalette, type Palette } from '../shell/theme'
import { useSize, type Size } from '../shell/use-size'

/** A canvas to paint on, in CSS pixels. */
export interface Surface extends Size {
  context: CanvasRenderingContext2D
  colour: Palette
}

export type Paint = (surface: Surface) => void

/** From a time to its place across a surface. */
export function scaleOf(range: Interval, width: number): (time: number) => number {
  return (time) => ((time - range.start) / duration(range)) * width
}

/** Paints at the next frame whenever `paint`, which must be memoised, or `version` has changed. */
export function Canvas({
  paint,
  version,
  label,
}: {
  paint: Paint
  version?: number
  label: string
}): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null)
  const { width, height } = useSize(canvas)
  const colour = usePalette()
  useLayoutEffect(() => {
    const frame = requestAnimationFrame(() => {
      const context = canvas.current?.getContext('2d', { alpha: false })
      if (!context || width * height === 0) return
      const pixels = {
        width: Math.round(width * devicePixelRatio),
        height: Math.round(height * devicePixelRatio),
      }
      if (context.canvas.width !== pixels.width || context.canvas.height !== pixels.height)
        Object.assign(context.canvas, pixels)
      context.save()
      context.scale(pixels.width / width, pixels.height / height)
      context.fillStyle = colour('surface')
      context.fillRect(0, 0, width, height)
      context.font = '500 11px "Inter Variable", sans-serif'
      context.textBaseline = 'middle'
      paint({ context, colour, width, height })
      context.restore()
    })
    return () => cancelAnimationFrame(frame)
  }, [paint, version, width, height, colour])
  return (
    <canvas ref={canvas} className="canvas" role="img" aria-label={label} width={0} height={0} />
  )
}
