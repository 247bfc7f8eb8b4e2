import type { JSX } from 'react'
import type { Verdict } from '../../core/labels/ledger'
import { clockText } from '../../core/night/night-clock'
import { contains, duration, midpoint, type Interval } from '../../core/time/interval'
import { counted } from '../../core/words'
import { ClassChip } from '../night/ClassChip'
import { targets } from '../night/labelling'
import { currentEpisode, useNight, type Advice } from '../night/store'
import { useView } from '../night/view'
import { ActionButton } from '../shell/ActionButton'
import { Icon } from '../shell/Icon'
import { History } from './History'

const ORIGINS = {
  psg_rule: 'Proposed from the scoring',
  flow_rule: 'Proposed from the flow',
  sound: 'Proposed from the sound',
  model: 'Proposed by the model',
}

function Proposal({ advice: { suggestion, doubt } }: { advice: Advice }): JSX.Element {
  return (
    <div className="proposal-box">
      <div className="row">
        <ClassChip id={suggestion.class} isProposal />
        <span className="muted">{ORIGINS[suggestion.origin]}</span>
      </div>
      {doubt.reason && (
        <p className="doubt">
          <Icon name="warning" />
          {doubt.reason}
        </p>
      )}
      {suggestion.origin.endsWith('rule') && !doubt.reason.includes(suggestion.reason) && (
        <p>{suggestion.reason}</p>
      )}
    </div>
  )
}

function Opinion({ label }: { label: Verdict }): JSX.Element {
  const how = [label.adjudication && 'adjudicated', label.bulk && 'in bulk', label.blind && 'blind']
    .filter(Boolean)
    .join(', ')
  return (
    <li>
      <div className="row">
        <ClassChip id={label.class} unsure={label.unsure} />
        <span className="clipped">
          {label.rater}
          {how && <span className="muted">, {how}</span>}
        </span>
      </div>
      {label.note && <p className="note">{label.note}</p>}
    </li>
  )
}

function SelectionPanel({ selection }: { selection: Interval }): JSX.Element {
  const count = targets().length
  return (
    <>
      <h2>{counted(count, 'episode')} selected</h2>
      <p className="muted">
        {duration(selection).toFixed(2)} s.
        {count > 0 && ` A digit labels ${count === 1 ? 'it' : 'them all'}.`}
      </p>
      <div className="row wrap">
        {count === 0 && (
          <ActionButton action="draw" showKey>
            Draw an episode
          </ActionButton>
        )}
        {count > 1 && (
          <ActionButton action="merge-episodes" showKey>
            Merge
          </ActionButton>
        )}
        {count > 0 && <ActionButton action="delete">Delete</ActionButton>}
        <ActionButton action="zoom-to" showKey>
          Zoom
        </ActionButton>
      </div>
    </>
  )
}

function Contents(): JSX.Element {
  const night = useNight()
  const selection = useView((view) => view.selection)
  const episode = currentEpisode(night)
  const place = useView(({ cursor }) =>
    night.disagreements.find((stretch) => contains(stretch, episode ? midpoint(episode) : cursor)),
  )
  const disagreement = place && (
    <p className="doubt">
      <Icon name="warning" />
      {place.reason}
    </p>
  )
  const { ledger, clock, rater } = night
  if (selection) return <SelectionPanel selection={selection} />
  if (!episode) {
    return (
      <>
        <h2>{ledger.episodes.length === 0 ? 'No sound was found' : 'No episode chosen'}</h2>
        {disagreement}
        <p className="muted">
          {ledger.episodes.length > 0 && '← and → go to the episodes beside the cursor. '}Drag on
          the Episodes track to draw one.
        </p>
      </>
    )
  }

  const { id, features } = episode
  const advice = night.advice.get(id)
  const labels = [ledger.adjudication(id) ?? [], ledger.opinions(id)].flat()
  const own = ledger.labelBy(id, rater ?? '')
  return (
    <>
      <div className="row">
        <h2 className="spacer" aria-live="polite">
          Episode {(ledger.episodes.indexOf(episode) + 1).toLocaleString('en')}
        </h2>
        <span
          className="muted number"
          title="Its start, its length, and its loudness over the room’s noise"
        >
          {clockText(clock, episode.start)} · {duration(episode).toFixed(2)} s
          {features && ` · ${Math.round(features.snrDb)} dB`}
        </span>
      </div>
      {labels.length > 0 && (
        <ul className="opinions" aria-label="Labels">
          {labels.map((label) => (
            <Opinion key={`${label.adjudication}${label.rater}`} label={label} />
          ))}
        </ul>
      )}
      {own?.class === null && own.note && <p className="note">{own.note}</p>}
      {advice ? (
        <Proposal advice={advice} />
      ) : (
        labels.length === 0 && <p className="muted">Listen, and press the digit of a class.</p>
      )}
      {disagreement}
      {ledger.contested.has(id) && (
        <p className="doubt">
          <Icon name="warning" />
          Raters drew, moved or deleted this episode differently. Check its borders.
        </p>
      )}
      <History ledger={ledger} episodeId={id} />
    </>
  )
}

export function EpisodePanel(): JSX.Element {
  return (
    <section className="episode-panel" aria-label="Episode" tabIndex={0}>
      <Contents />
    </section>
  )
}
