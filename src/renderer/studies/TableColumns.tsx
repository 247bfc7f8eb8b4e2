import type { JSX } from 'react'
import type { ColumnChoice, TablePreview } from '../../core/formats/scoring/scoring'
import { Select } from '../shell/fields'

const MEANINGS = [
  [null, 'Not used'],
  ['label', 'Event'],
  ['stage', 'Stage'],
  ['date', 'Date'],
  ['start', 'Start'],
  ['end', 'End'],
  ['duration', 'Duration'],
] as const

type Meaning = NonNullable<(typeof MEANINGS)[number][0]>

const DURATION_UNITS = [
  ['seconds', 'Seconds'],
  ['milliseconds', 'Milliseconds'],
  ['minutes', 'Minutes'],
] as const

const START_UNITS = [
  ['clock', 'Clock time'],
  ...DURATION_UNITS,
  ['epochs', 'Epochs of 30 s'],
] as const

/** The first rows of a table of no known make, with the meaning of each column above it. */
export function TableColumns(props: {
  table: TablePreview
  onChange(columns: ColumnChoice): void
}): JSX.Element {
  const { headers, rows, columns } = props.table
  const meaningOf = (column: number): Meaning | null =>
    MEANINGS.find(([meaning]) => meaning !== null && columns[meaning] === column)?.[0] ?? null
  const assign = (column: number, meaning: Meaning | null): void => {
    const before = meaningOf(column)
    props.onChange({
      ...columns,
      ...(before && { [before]: null }),
      ...(meaning && { [meaning]: column }),
    })
  }
  return (
    <div className="stack">
      <small>
        Check what each column holds. Stertor remembers it for every table with these columns.
      </small>
      <div className="table-preview">
        <table>
          <thead>
            <tr>
              {headers.map((header, column) => (
                <th key={column}>
                  <Select
                    label={header || `Column ${column + 1}`}
                    value={meaningOf(column)}
                    options={MEANINGS}
                    onChange={(meaning) => assign(column, meaning)}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, 4).map((row, i) => (
              <tr key={i}>
                {headers.map((_, column) => (
                  <td key={column} className={meaningOf(column) ? undefined : 'muted'}>
                    {row[column]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div className="row">
        <Select
          label="Start and end are in"
          value={columns.startUnit}
          options={START_UNITS}
          onChange={(startUnit) => props.onChange({ ...columns, startUnit })}
        />
        {columns.duration !== null && (
          <Select
            label="Durations are in"
            value={columns.durationUnit}
            options={DURATION_UNITS}
            onChange={(durationUnit) => props.onChange({ ...columns, durationUnit })}
          />
        )}
      </div>
    </div>
  )
}
