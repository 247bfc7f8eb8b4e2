import { useState, type JSX } from 'react'
import { fold } from '../../core/formats/fold'
import type { StudySummary } from '../../core/model/study'
import { index } from '../../core/report/wording'
import { formatDuration, formatStart } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { openNight } from '../night/open'
import { ActionButton } from '../shell/ActionButton'
import { SyntheticBadge } from '../shell/fields'
import { Icon } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { useSettings } from '../shell/settings'
import { SortedTable, type Column } from '../shell/SortedTable'

type ListedNight = Pick<StudySummary, 'id' | 'patient' | 'synthetic' | 'start'>

export const NONE = <span className="muted">–</span>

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

export const NIGHT_COLUMNS: Column<ListedNight>[] = [
  {
    name: 'Patient',
    sortKey: ({ patient }) => patient,
    cell: ({ patient, synthetic }) => (
      <span className="row">
        <button className="open-night" title={patient}>
          {patient}
        </button>
        {synthetic && <SyntheticBadge />}
      </span>
    ),
  },
  {
    name: 'Night',
    sortKey: ({ start }) => (start?.date ?? 0) + (start?.timeOfDay ?? 0),
    cell: ({ start }) => (start ? <time>{formatStart(start).slice(0, -3)}</time> : NONE),
  },
]

const COLUMNS: Column<StudySummary>[] = [
  ...NIGHT_COLUMNS,
  {
    name: 'Length',
    isNumber: true,
    sortKey: ({ duration }) => duration,
    cell: ({ duration }) => formatDuration(duration),
  },
  {
    name: 'AHI',
    isNumber: true,
    sortKey: ({ ahi }) => ahi?.perHour ?? -1,
    cell: ({ ahi }) =>
      ahi ? (
        <span title={`Scored apneas and hypopneas per hour of ${ahi.of}`}>
          {ahi.of === 'recording' && <small>per recorded hour </small>}
          {index(ahi.perHour)}
        </span>
      ) : (
        NONE
      ),
  },
  { name: 'Sync', sortKey: ({ sync }) => sync?.status ?? '', cell: syncCell },
  {
    name: 'Labelled',
    sortKey: ({ labelled, episodes }) => labelled / (episodes || 1),
    cell: ({ labelled, episodes }) =>
      episodes === 0 ? (
        <span className="badge warning">No sound found</span>
      ) : (
        <span className="row number">
          <progress aria-hidden value={labelled} max={episodes || 1} />
          {labelled.toLocaleString('en')} of {episodes.toLocaleString('en')}
        </span>
      ),
  },
]

export function matching<Night extends ListedNight>(nights: Night[], search: string): Night[] {
  const wanted = fold(search)
  if (wanted === '') return nights
  return nights.filter(({ id, patient, start }) =>
    fold(`${patient} ${id} ${start ? formatStart(start) : ''}`).includes(wanted),
  )
}

export function NightSearch(props: {
  search: string
  onChange: (search: string) => void
}): JSX.Element {
  return (
    <input
      type="search"
      aria-label="Find a night"
      placeholder="Find a patient or a date"
      value={props.search}
      onChange={(event) => props.onChange(event.target.value)}
    />
  )
}

export function StudyTable({ studies }: { studies: StudySummary[] }): JSX.Element {
  const [search, setSearch] = useState('')
  const blindness = useSettings((settings) => settings.blindness)
  // They would tell a blind rater what to expect, and what others have done.
  const columns = COLUMNS.filter(
    ({ name }) =>
      !{ none: [], labels: ['Labelled'], psg: ['Labelled', 'AHI'] }[blindness].some(
        (hidden) => hidden === name,
      ),
  )
  const rows = matching(studies, search)

  return (
    <div className="studies stack">
      <div className="row">
        <h2>Studies</h2>
        <span className="muted spacer">{counted(studies.length, 'night')}</span>
        <NightSearch search={search} onChange={setSearch} />
        <ActionButton action="import-folder">Import a folder…</ActionButton>
        <ActionButton action="import-files" icon="plus" className="primary">
          Import files…
        </ActionButton>
      </div>
      <div className="card flush">
        <SortedTable
          columns={columns}
          rows={rows}
          sortedBy="Night"
          onOpen={({ id }) => attempt(openNight(id))}
        />
        {rows.length === 0 && <p className="muted no-match">No night matches “{search}”.</p>}
      </div>
      <small>Drop files or a folder anywhere in this window to add nights.</small>
    </div>
  )
}
