import { useState, type JSX } from 'react'
import { fold } from '../../core/formats/fold'
import type { StudySummary } from '../../core/model/study'
import { formatDuration, formatStart } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { openNight } from '../night/open'
import { ActionButton } from '../shell/ActionButton'
import { SyntheticBadge } from '../shell/fields'
import { Icon } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { useSettings } from '../shell/settings'

interface Column {
  name: string
  isNumber?: boolean
  /** It would tell a rater who is blind to the PSG what to expect. */
  showsPsg?: boolean
  sortKey(study: StudySummary): string | number
  cell(study: StudySummary): JSX.Element | string
}

const NONE = <span className="muted">–</span>

function syncCell({ sync }: StudySummary): JSX.Element {
  if (!sync) return <span className="muted">Sound only</span>
  if (sync.status === 'uncertain')
    return (
      <span className="row state uncertain">
        <Icon name="warning" />
        Uncertain
      </span>
    )
  const by =
    { manual: 'set by hand', clock: 'same file' }[sync.evidence as string] ?? `by ${sync.evidence}`
  return (
    <span className="row state">
      <Icon name="check" />
      In sync<span className="muted">{by}</span>
    </span>
  )
}

const COLUMNS: Column[] = [
  {
    name: 'Patient',
    sortKey: ({ patient }) => patient,
    cell: ({ patient, synthetic }) => (
      <span className="row">
        <button className="open-night">{patient}</button>
        {synthetic && <SyntheticBadge />}
      </span>
    ),
  },
  {
    name: 'Night',
    sortKey: ({ start }) => (start?.date ?? 0) + (start?.timeOfDay ?? 0),
    cell: ({ start }) => (start ? <time>{formatStart(start).slice(0, -3)}</time> : NONE),
  },
  {
    name: 'Length',
    isNumber: true,
    sortKey: ({ duration }) => duration,
    cell: ({ duration }) => formatDuration(duration),
  },
  {
    name: 'AHI',
    isNumber: true,
    showsPsg: true,
    sortKey: ({ ahi }) => ahi?.perHour ?? -1,
    cell: ({ ahi }) =>
      ahi ? (
        <span title={`Scored apneas and hypopneas per hour of ${ahi.of}`}>
          {ahi.of === 'recording' && <small>per recorded hour </small>}
          {ahi.perHour.toFixed(1)}
        </span>
      ) : (
        NONE
      ),
  },
  { name: 'Sync', sortKey: ({ sync }) => sync?.status ?? '', cell: syncCell },
  {
    name: 'Labelled',
    sortKey: ({ labelled, episodes }) => labelled / (episodes || 1),
    cell: ({ labelled, episodes }) => (
      <span className="row number">
        <progress aria-hidden value={labelled} max={episodes || 1} />
        {labelled.toLocaleString('en')} of {episodes.toLocaleString('en')}
      </span>
    ),
  },
]

const collator = new Intl.Collator('en', { numeric: true })

function compare(a: string | number, b: string | number): number {
  return typeof a === 'number' && typeof b === 'number'
    ? a - b
    : collator.compare(String(a), String(b))
}

export function StudyTable({ studies }: { studies: StudySummary[] }): JSX.Element {
  const [sort, setSort] = useState({ column: COLUMNS[1], direction: -1 })
  const [search, setSearch] = useState('')
  const hidesPsg = useSettings(({ blindness }) => blindness === 'psg')
  const columns = COLUMNS.filter(({ showsPsg }) => !(showsPsg && hidesPsg))
  const rows = studies
    .filter(({ id, patient, start }) =>
      fold(`${patient} ${id} ${start ? formatStart(start) : ''}`).includes(fold(search)),
    )
    .sort((a, b) => sort.direction * compare(sort.column.sortKey(a), sort.column.sortKey(b)))

  return (
    <div className="studies stack">
      <div className="row">
        <h2>Studies</h2>
        <span className="muted spacer">{counted(studies.length, 'night')}</span>
        <input
          type="search"
          aria-label="Find a night"
          placeholder="Find a patient or a date"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        <ActionButton action="import-folder">Import a folder…</ActionButton>
        <ActionButton action="import-files" icon="plus" className="primary">
          Import files…
        </ActionButton>
      </div>
      <div className="card">
        <table>
          <thead>
            <tr>
              {columns.map((column) => {
                const direction = column === sort.column ? sort.direction : 0
                return (
                  <th
                    key={column.name}
                    className={column.isNumber ? 'number' : undefined}
                    aria-sort={
                      direction === 0 ? 'none' : direction > 0 ? 'ascending' : 'descending'
                    }
                  >
                    <button
                      className="quiet"
                      onClick={() => setSort({ column, direction: -direction || 1 })}
                    >
                      {column.name}
                      {direction !== 0 && <Icon name={direction > 0 ? 'up' : 'down'} />}
                    </button>
                  </th>
                )
              })}
            </tr>
          </thead>
          <tbody>
            {rows.map((study) => (
              <tr key={study.id} onClick={() => attempt(openNight(study.id))}>
                {columns.map((column) => (
                  <td key={column.name} className={column.isNumber ? 'number' : undefined}>
                    {column.cell(study)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length === 0 && <p className="muted no-match">No night matches “{search}”.</p>}
      </div>
      <small>Drop files or a folder anywhere in this window to add nights.</small>
    </div>
  )
}
