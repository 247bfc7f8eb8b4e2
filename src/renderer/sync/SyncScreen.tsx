import { useEffect, type JSX } from 'react'
import type { Sync } from '../../core/model/sync'
import { describeMap } from '../../core/night/describe-sync'
import { linearSyncMap, driftPpm, toPsgTime } from '../../core/time/sync-map'
import { useNight } from '../night/store'
import { view } from '../night/view'
import { ActionButton } from '../shell/ActionButton'
import { Icon } from '../shell/Icon'
import { CloseUp } from './CloseUp'
import { changeDraft, showCloseUp, shownDraft, useDraft } from './draft'
import { MatchPlot } from './MatchPlot'
import './sync.css'

const EVIDENCE: Record<Sync['evidence'], string> = {
  'snore channel': 'by the snore channel',
  flow: 'by the flow',
  events: 'by the scored events',
  clock: 'by the clocks',
  manual: 'set by hand',
}

function Status({ sync }: { sync: Sync }): JSX.Element {
  const { draft, past, future } = useDraft()
  const isSettled = sync.status === 'synced' && !draft
  return (
    <section
      className={isSettled ? 'card row sync-status' : 'card row sync-status unsettled'}
      aria-label="State of the sync"
    >
      <Icon name={isSettled ? 'check' : 'warning'} />
      <div className="spacer">
        <h2>
          {draft
            ? 'Changed, and not applied yet'
            : isSettled
              ? `In sync, ${EVIDENCE[sync.evidence]}`
              : 'Uncertain'}
        </h2>
        <p>
          {!draft && !isSettled && 'A guess only: '}
          {describeMap((draft ?? sync).anchors)}{' '}
          {!draft && sync.evidence !== 'manual' && <span className="muted">{sync.reason}</span>}
        </p>
      </div>
      <ActionButton action="sync-undo" icon="undo" disabled={past.length === 0} />
      <ActionButton action="sync-redo" icon="redo" disabled={future.length === 0} />
      {draft && <ActionButton action="sync-discard">Discard</ActionButton>}
      {!draft && sync.evidence === 'manual' && (
        <ActionButton action="sync-automatic">Back to automatic</ActionButton>
      )}
      {!isSettled && (
        <ActionButton action="sync-apply" className={draft ? 'primary' : undefined}>
          {draft ? 'Apply' : 'I checked it: use this guess'}
        </ActionButton>
      )}
    </section>
  )
}

function Rivals({ found, seconds }: { found: Sync; seconds: number }): JSX.Element {
  const places = [{ offset: toPsgTime(found.anchors, 0), relativeScore: 1 }, ...found.rivals]
  const tryPlace = (index: number): void => {
    const anchors =
      index === 0
        ? found.anchors
        : linearSyncMap(seconds, places[index].offset, driftPpm(found.anchors))
    changeDraft({ anchors, pinned: [] })
    showCloseUp(toPsgTime(anchors, seconds / 2))
  }
  return (
    <section className="card rivals" aria-label="Best rivals">
      <h2>The best place, and its rivals</h2>
      {found.source ? (
        <table className="compact">
          <thead>
            <tr>
              <th className="number">Offset</th>
              <th colSpan={2}>Score against the best</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {places.map(({ offset, relativeScore }, index) => (
              <tr key={index}>
                <td className="number">{offset.toFixed(1)} s</td>
                <td>
                  <progress aria-hidden value={relativeScore} />
                </td>
                <td className="number">{Math.round(100 * relativeScore)}%</td>
                <td>
                  <button
                    className="quiet link"
                    aria-label={`Try the offset ${offset.toFixed(1)} s`}
                    onClick={() => tryPlace(index)}
                  >
                    Try
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <p className="muted">Nothing was matched.</p>
      )}
    </section>
  )
}

function Syncing({ sync }: { sync: Sync }): JSX.Element {
  const study = useNight((night) => night.study)
  const anchors = useDraft(({ draft }) => draft?.anchors) ?? sync.anchors
  const found = study.automaticSync ?? sync
  // It opens where the evidence is best, and there a wrong sync shows most plainly too.
  const clearest = found.matches
    .filter(({ agrees }) => agrees)
    .sort((a, b) => b.strength - a.strength)
    .at(0)?.audio
  useEffect(
    () => showCloseUp(toPsgTime(shownDraft().anchors, clearest ?? view().cursor)),
    [clearest],
  )
  return (
    <main className="page sync">
      <Status sync={sync} />
      <CloseUp anchors={anchors} />
      <section className="card match" aria-label="The match along the night">
        <div className="row">
          <h2 className="spacer">The match along the night</h2>
          <small>
            <b className="agrees">●</b> a stretch that agrees
          </small>
          <small>
            <b className="differs">✕</b> one that fits elsewhere
          </small>
          <small>
            <b className="map">■</b> an anchor, to drag
          </small>
        </div>
        <MatchPlot anchors={anchors} matches={found.matches} />
      </section>
      <Rivals found={found} seconds={study.duration} />
    </main>
  )
}

export function SyncScreen(): JSX.Element {
  const sync = useNight(({ study }) => study.sync)
  if (sync) return <Syncing sync={sync} />
  return (
    <main className="page">
      <div className="blank-state">
        <h2>This night has only its sound</h2>
        <p className="muted">
          Add its EDF, its scoring or both, and Stertor lines them up with the sound. No label
          moves.
        </p>
        <ActionButton action="attach" className="primary">
          Add a PSG or a scoring…
        </ActionButton>
      </div>
    </main>
  )
}
