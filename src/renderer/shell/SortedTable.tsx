import { useLayoutEffect, useRef, useState, type JSX, type KeyboardEvent } from 'react'
import { Icon } from './Icon'
import { useRowsInSight } from './use-rows-in-sight'
import './sorted-table.css'

/** As the style sheet has it. */
const ROW_PX = 42
const PAGE_ROWS = 10

export interface Column<Row> {
  name: string
  isNumber?: boolean
  /** None for a column of buttons, whose name is only read out. */
  sortKey?: (row: Row) => string | number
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

function Room({ heightPx }: { heightPx: number }): JSX.Element | null {
  return heightPx > 0 ? <tr aria-hidden style={{ height: heightPx }} /> : null
}

/** Only the rows in sight are drawn, so that a thousand cost what ten do. */
function Body<Row extends { id: string }>({
  columns,
  rows,
  onOpen,
}: Omit<Props<Row>, 'sortedBy'>): JSX.Element {
  const body = useRef<HTMLTableSectionElement>(null)
  const { first, end, abovePx, belowPx } = useRowsInSight(body, rows.length, ROW_PX)
  /** The row that takes the focus as soon as it is drawn. */
  const wanted = useRef<number | null>(null)
  const focusWanted = (): void => {
    if (wanted.current === null) return
    const button = body.current?.querySelector<HTMLElement>(
      `[aria-rowindex="${wanted.current + 2}"] button`,
    )
    if (!button) return
    wanted.current = null
    button.focus({ preventScroll: true })
    button.scrollIntoView({ block: 'nearest' })
  }
  useLayoutEffect(focusWanted)

  const move = (event: KeyboardEvent, from: number): void => {
    const step = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -PAGE_ROWS,
      PageDown: PAGE_ROWS,
      Home: -Infinity,
      End: Infinity,
    }[event.key]
    if (step === undefined) return
    event.preventDefault()
    const to = Math.max(0, Math.min(rows.length - 1, from + step))
    wanted.current = to
    if (to >= first && to < end) focusWanted()
    else body.current?.closest('.page')?.scrollBy(0, (to - from) * ROW_PX)
  }

  // Else the columns would shift about as other rows come into sight.
  const isPartial = end - first < rows.length
  useLayoutEffect(() => {
    const table = body.current?.closest('table')
    if (!table || !isPartial) return
    const headings = [...table.querySelectorAll('th')]
    const shares = headings.map((heading) => heading.offsetWidth / table.offsetWidth)
    headings.forEach((heading, i) => (heading.style.width = `${100 * shares[i]}%`))
    return () => headings.forEach((heading) => (heading.style.width = ''))
  }, [isPartial, columns.length])

  return (
    <tbody ref={body}>
      <Room heightPx={abovePx} />
      {rows.slice(first, end).map((row, i) => (
        <tr
          key={row.id}
          aria-rowindex={first + i + 2}
          onClick={() => onOpen(row)}
          onKeyDown={(event) => move(event, first + i)}
        >
          {columns.map((column) => (
            <td key={column.name} className={column.isNumber ? 'number' : undefined}>
              {column.cell(row)}
            </td>
          ))}
        </tr>
      ))}
      <Room heightPx={belowPx} />
    </tbody>
  )
}

export function SortedTable<Row extends { id: string }>({
  columns,
  rows,
  sortedBy,
  onOpen,
}: Props<Row>): JSX.Element {
  const [sort, setSort] = useState({ name: sortedBy, direction: -1 })
  const sorting = columns.find(({ name }) => name === sort.name) ?? columns[0]
  const keyOf = sorting.sortKey ?? (() => 0)
  const sorted = rows.toSorted((a, b) => sort.direction * compare(keyOf(a), keyOf(b)))
  return (
    <table className="sorted" aria-rowcount={rows.length + 1}>
      <thead>
        <tr aria-rowindex={1}>
          {columns.map(({ name, isNumber, sortKey }) => {
            if (!sortKey)
              return (
                <th key={name}>
                  <span className="unseen">{name}</span>
                </th>
              )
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
      <Body columns={columns} rows={sorted} onOpen={onOpen} />
    </table>
  )
}
