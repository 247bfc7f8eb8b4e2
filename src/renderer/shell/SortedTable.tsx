import { useState, type JSX } from 'react'
import { Icon } from './Icon'

export interface Column<Row> {
  name: string
  isNumber?: boolean
  sortKey(row: Row): string | number
  cell(row: Row): JSX.Element | string
}

interface Props<Row> {
  columns: readonly Column<Row>[]
  rows: readonly Row[]
  /** The name of the column that orders it at first, from the top down. */
  sortedBy: string
  /** One cell must hold a button, so that the keyboard can do it too. */
  onOpen: (row: Row) => void
}

const collator = new Intl.Collator('en', { numeric: true })

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : collator.compare(String(a), String(b))
}

export function SortedTable<Row extends { id: string }>({
  columns,
  rows,
  sortedBy,
  onOpen,
}: Props<Row>): JSX.Element {
  const [sort, setSort] = useState({ name: sortedBy, direction: -1 })
  const sorting = columns.find(({ name }) => name === sort.name) ?? columns[0]
  return (
    <table className="sorted">
      <thead>
        <tr>
          {columns.map(({ name, isNumber }) => {
            const direction = name === sorting.name ? sort.direction : 0
            return (
              <th
                key={name}
                className={isNumber ? 'number' : undefined}
                aria-sort={direction === 0 ? 'none' : direction > 0 ? 'ascending' : 'descending'}
              >
                <button
                  className="quiet"
                  onClick={() => setSort({ name, direction: -direction || 1 })}
                >
                  {name}
                  {direction !== 0 && <Icon name={direction > 0 ? 'up' : 'down'} />}
                </button>
              </th>
            )
          })}
        </tr>
      </thead>
      <tbody>
        {rows
          .toSorted((a, b) => sort.direction * compare(sorting.sortKey(a), sorting.sortKey(b)))
          .map((row) => (
            <tr key={row.id} onClick={() => onOpen(row)}>
              {columns.map((column) => (
                <td key={column.name} className={column.isNumber ? 'number' : undefined}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
      </tbody>
    </table>
  )
}
