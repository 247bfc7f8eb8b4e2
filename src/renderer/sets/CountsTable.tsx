import type { JSX } from 'react'
import { className } from '../../core/model/classes'
import type { Counts } from '../../core/sets/query'
import { useSettings } from '../shell/settings'

/** A library of many patients would bury the totals. */
const MAX_ROWS = 200

/** By patient and class. With `found`, a count that balancing has cut says what it was. */
export function CountsTable({
  counts,
  found = counts,
}: {
  counts: Counts
  found?: Counts
}): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const cell = (count: number, of: number, key: number): JSX.Element => (
    <td key={key} className="number">
      {of === 0 ? <span className="muted">·</span> : count.toLocaleString('en')}
      {count < of && <small> of {of.toLocaleString('en')}</small>}
    </td>
  )
  return (
    <div className="counts" role="region" aria-label="Counts" tabIndex={0}>
      <table className="compact">
        <thead>
          <tr>
            <th>Patient</th>
            {counts.classes.map((id) => (
              <th key={id} className="number">
                {className(id, labClasses)}
              </th>
            ))}
            <th className="number">All</th>
          </tr>
        </thead>
        <tbody>
          <tr className="total">
            <th scope="row">All</th>
            {counts.byClass.map((count, k) => cell(count, found.byClass[k], k))}
            {cell(counts.total, found.total, -1)}
          </tr>
          {counts.patients.slice(0, MAX_ROWS).map((patient, i) => (
            <tr key={patient}>
              <th scope="row">{patient}</th>
              {counts.cells[i].map((count, k) => cell(count, found.cells[i][k], k))}
              {cell(counts.byPatient[i], found.byPatient[i], -1)}
            </tr>
          ))}
        </tbody>
      </table>
      {counts.patients.length > MAX_ROWS && (
        <small>And {counts.patients.length - MAX_ROWS} more.</small>
      )}
    </div>
  )
}
