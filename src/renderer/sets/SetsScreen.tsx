import { useEffect, type JSX } from 'react'
import { setTitle, type SetSummary } from '../../core/sets/set'
import { formatDuration } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { TrainDialog } from '../models/ModelDialogs'
import { ActionButton } from '../shell/ActionButton'
import { runJob } from '../shell/bridge'
import { openDialog } from '../shell/Dialog'
import { Select, SyntheticBadge, formatDay } from '../shell/fields'
import { attempt } from '../shell/messages'
import { CountsTable } from './CountsTable'
import { Explore } from './Explore'
import { NewSet } from './NewSet'
import { ComparisonDialog, ExportSetDialog, RemoveSetDialog } from './SetDialogs'
import { refreshSets, useSets } from './store'
import './sets.css'

function SetDetail({
  set,
  others,
}: {
  set: SetSummary
  others: readonly SetSummary[]
}): JSX.Element {
  const { query, counts } = set
  const compare = async (other: SetSummary): Promise<void> => {
    const [before, after] = [set, other].sort((a, b) => a.frozenMs - b.frozenMs)
    openDialog(
      <ComparisonDialog
        comparison={await runJob('Comparing', 'compareSets', before.id, after.id)}
      />,
    )
  }
  return (
    <div className="stack">
      <div className="row">
        <h2 className="clipped">{setTitle(set)}</h2>
        {set.synthetic && <SyntheticBadge />}
        <span className="spacer" />
        {others.length > 0 && (
          <Select<SetSummary | null>
            bare
            label="Compare with"
            value={null}
            options={[
              [null, 'Compare with…'],
              ...others.map((other) => [other, setTitle(other)] as const),
            ]}
            onChange={(other) => other && attempt(compare(other))}
          />
        )}
        {query && (
          <button onClick={() => useSets.setState({ shownId: null, query, name: set.name })}>
            Next version…
          </button>
        )}
        <button onClick={() => openDialog(<ExportSetDialog set={set} />)}>Export…</button>
        <button onClick={() => openDialog(<RemoveSetDialog set={set} />)}>Remove…</button>
        <button className="primary" onClick={() => openDialog(<TrainDialog set={set} />)}>
          Train a model…
        </button>
      </div>
      <p className="muted">
        {counted(counts.total, query ? 'episode' : 'imported clip')} of{' '}
        {counted(counts.patients.length, query ? 'patient' : 'source')},{' '}
        {formatDuration(set.seconds)} of sound. Frozen on {formatDay(set.frozenMs)}, with the hash{' '}
        <span title={set.hash}>{set.hash.slice(0, 12)}</span>. Later edits never change it.
      </p>
      <div className="card">
        <CountsTable counts={counts} />
      </div>
      <Explore key={set.id} setId={set.id} />
    </div>
  )
}

export function SetsScreen(): JSX.Element {
  const sets = useSets((state) => state.sets) ?? []
  const shownId = useSets((state) => state.shownId)
  const shown = sets.find(({ id }) => id === shownId)
  useEffect(() => attempt(refreshSets()), [])
  return (
    <main className="list-and-detail">
      <div className="list" role="group" aria-label="Training sets">
        <button
          className="entry"
          aria-current={!shown}
          onClick={() => useSets.setState({ shownId: null })}
        >
          A new set<small>From the library’s labels</small>
        </button>
        {sets.map((set) => (
          <button
            key={set.id}
            className="entry"
            aria-current={set === shown}
            onClick={() => useSets.setState({ shownId: set.id })}
          >
            {setTitle(set)}
            <small>{counted(set.counts.total, 'episode')}</small>
          </button>
        ))}
        <span className="spacer" />
        <ActionButton action="import-set">Import clips…</ActionButton>
      </div>
      <div className="page">
        {shown ? (
          <SetDetail set={shown} others={sets.filter((set) => set !== shown)} />
        ) : (
          <NewSet />
        )}
      </div>
    </main>
  )
}
