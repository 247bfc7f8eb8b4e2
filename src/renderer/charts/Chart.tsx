import { useRef, type JSX, type ReactNode } from 'react'
import { useSize } from '../shell/use-size'
import { roundTicks } from './ticks'
import './charts.css'

const MARGIN = { left: 52, right: 14, top: 10, bottom: 40 }

export interface Axis {
  name: string
  low: number
  high: number
  /** `low`, `high` and the scale are then in powers of ten. */
  isLogarithmic?: boolean
}

export type Scale = (value: number) => number

interface Props {
  label: string
  x: Axis
  y: Axis
  children: (x: Scale, y: Scale) => ReactNode
}

/** Two linear axes with a grid, for a few hundred marks at most. */
export function Chart({ label, x: across, y: up, children }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null)
  const size = useSize(element)
  const [width, height] = [
    Math.max(1, size.width - MARGIN.left - MARGIN.right),
    Math.max(1, size.height - MARGIN.top - MARGIN.bottom),
  ]
  const x: Scale = (value) =>
    MARGIN.left + ((value - across.low) / (across.high - across.low)) * width
  const y: Scale = (value) => MARGIN.top + ((up.high - value) / (up.high - up.low)) * height
  const text = (value: number): string => String(Number(value.toPrecision(6))).replace('-', '−')
  return (
    <div ref={element} className="chart">
      <svg role="img" aria-label={label}>
        {roundTicks(
          across.low,
          across.high,
          width / 40,
          across.isLogarithmic ? [1] : undefined,
        ).map((tick) => (
          <g key={tick}>
            <path className="grid" d={`M${x(tick)} ${MARGIN.top}v${height}`} />
            <text x={x(tick)} y={y(up.low) + 15} textAnchor="middle">
              {text(across.isLogarithmic ? 10 ** tick : tick)}
            </text>
          </g>
        ))}
        {roundTicks(up.low, up.high, height / 28).map((tick) => (
          <g key={tick}>
            <path className="grid" d={`M${MARGIN.left} ${y(tick)}h${width}`} />
            <text x={MARGIN.left - 6} y={y(tick) + 4} textAnchor="end">
              {text(tick)}
            </text>
          </g>
        ))}
        <text x={MARGIN.left + width / 2} y={y(up.low) + 34} textAnchor="middle">
          {across.name}
        </text>
        <text
          transform={`translate(12 ${MARGIN.top + height / 2}) rotate(-90)`}
          textAnchor="middle"
        >
          {up.name}
        </text>
        {children(x, y)}
      </svg>
    </div>
  )
}
