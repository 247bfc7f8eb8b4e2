import type { JSX } from 'react'
import { counted } from '../../core/words'
import './charts.css'

interface Props {
  /** Who gives the rows, and who the columns. */
  axes: readonly [string, string]
  names: readonly string[]
  counts: readonly (readonly number[])[]
  /** Without it the cells are plain numbers. */
  onOpen?: (row: number, column: number, title: string) => void
}

export function ConfusionTable({
  axes: [down, across],
  names,
  counts,
  onOpen,
}: Props): JSX.Element {
  const cell = (count: number, i: number, j: number): JSX.Element => {
    if (count === 0) return <span className="muted">·</span>
    if (!onOpen) return <b>{count}</b>
    return (
      <button
        aria-label={`${down}: ${names[i]}, ${across}: ${names[j]}, ${counted(count, 'episode')}`}
        onClick={() => onOpen(i, j, `${names[i]} / ${names[j]}`)}
      >
        {count.toLocaleString('en')}
      </button>
    )
  }
  return (
    <table className="confusion">
      <thead>
        <tr>
          <th>
            <span className="axis">{across} →</span>
            <span className="axis">{down} ↓</span>
          </th>
          {names.map((name) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {counts.map((row, i) => (
          <tr key={i}>
            <th scope="row">{names[i]}</th>
            {row.map((count, j) => (
              <td key={j} className={i === j ? 'agreed' : 'disputed'}>
                {cell(count, i, j)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}
