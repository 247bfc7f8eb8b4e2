import { useCallback, type JSX, type PointerEvent } from 'react'
import { contains, type Interval } from '../../core/time/interval'
import { useView } from '../night/view'
import { Canvas, scaleOf, type Surface } from './Canvas'
import { timeUnder } from './gestures'

/** A named stretch of the audio axis. */
export interface Span extends Interval {
  text: string
  /** A variable of theme.css. */
  colour: string
  /** Otherwise it is only tinted: what a person scored is solid, and what Stertor found is not. */
  isSolid?: boolean
  tip?: string
}

const TEXT_MARGIN = 5

/** Writes the first of `texts` that fits between `left` and `right`. */
export function writeInside(
  { context, width }: Surface,
  texts: readonly string[],
  left: number,
  right: number,
  y: number,
): void {
  const from = Math.max(0, left) + TEXT_MARGIN
  const room = Math.min(width, right) - from - TEXT_MARGIN / 2
  const text =
    room > 6 ? texts.find((candidate) => context.measureText(candidate).width <= room) : undefined
  if (text) context.fillText(text, from, y + 0.5)
}

function paintSpan(surface: Surface, span: Span, from: number, to: number): void {
  const { context, colour, width, height } = surface
  const left = Math.max(-2, Math.round(from))
  const right = Math.max(left + 1, Math.min(width + 2, Math.round(to) - (to - from > 4 ? 1 : 0)))
  context.fillStyle = colour(span.colour)
  context.globalAlpha = span.isSolid ? 1 : 0.22
  context.fillRect(left, 2, right - left, height - 4)
  context.globalAlpha = 1
  context.fillRect(left, height - 4, right - left, 2)
  context.fillStyle = colour(span.isSolid ? 'on-class' : 'text')
  writeInside(
    surface,
    [span.text, span.text.split(/[,:]/)[0]],
    left,
    right,
    height / 2 - (span.isSolid ? 0 : 1),
  )
}

function isInView(span: Interval, range: Interval): boolean {
  return span.end >= range.start && span.start <= range.end
}

export function Lane({ label, spans }: { label: string; spans: readonly Span[] }): JSX.Element {
  // A lane that stays empty is not painted again.
  const range = useView(({ range }) => (spans.some((span) => isInView(span, range)) ? range : null))
  const paint = useCallback(
    (surface: Surface) => {
      if (!range) return
      const x = scaleOf(range, surface.width)
      for (const span of spans) {
        if (isInView(span, range)) paintSpan(surface, span, x(span.start), x(span.end))
      }
    },
    [range, spans],
  )
  const showTip = ({ currentTarget, clientX }: PointerEvent<HTMLElement>): void => {
    const time = timeUnder(currentTarget, clientX)
    currentTarget.title = spans
      .filter((span) => contains(span, time))
      .map(({ tip, text }) => tip ?? text)
      .join('\n')
  }
  return (
    <div className="layer" onPointerMove={showTip}>
      <Canvas paint={paint} label={label} />
    </div>
  )
}
