import { memo, type JSX } from 'react'
import { clockText } from '../../core/night/night-clock'
import { counted } from '../../core/words'
import { ClassChip } from '../night/ClassChip'
import { goToEpisode } from '../night/navigate'
import { isDone, startQueue } from '../night/routes'
import { night as openNight, shownLabel, useNight, type Night, type Route } from '../night/store'
import { ActionButton } from '../shell/ActionButton'
import { className } from '../../core/model/classes'
import { useSettings } from '../shell/settings'

/** More than a tall screen shows. The list moves up as its head is decided. */
const ROWS = 16

const HINTS: Record<Route['kind'], string> = {
  queue: 'The most doubtful come first.',
  spot_check: 'Confident proposals, drawn at random. Accept or correct each.',
  disputes: 'A digit settles it. The raters’ own labels are kept.',
  cell: '← and → go through them.',
  sheet: '',
}

interface RowProps {
  id: string
  time: string
  classId: string | undefined
  isProposal: boolean
  isCurrent: boolean
  reason: string
}

const Row = memo(function Row({
  id,
  time,
  classId,
  isProposal,
  isCurrent,
  reason,
}: RowProps): JSX.Element {
  return (
    <li>
      <button
        aria-current={isCurrent}
        title={reason}
        tabIndex={-1}
        onClick={() => (openNight().route ? goToEpisode(id) : startQueue(id))}
      >
        <time>{time}</time>
        {classId && <ClassChip id={classId} isProposal={isProposal} />}
        <span className="reason clipped">{reason}</span>
      </button>
    </li>
  )
})

function rowOf(night: Night, id: string): JSX.Element | null {
  const { ledger, clock, route, currentId } = night
  const episode = ledger.episode(id)
  const advice = night.advice.get(id)
  const label = route?.kind === 'disputes' ? ledger.adjudication(id) : shownLabel(night, id)
  const comparesRaters = route?.kind === 'disputes' || route?.kind === 'cell'
  const reason = comparesRaters
    ? ledger
        .opinions(id)
        .map(
          (opinion) =>
            `${opinion.rater}: ${className(opinion.class, useSettings.getState().labClasses)}`,
        )
        .join('; ')
    : (advice?.doubt.reason ?? '')
  const classId = label?.class ?? (comparesRaters ? undefined : advice?.suggestion.class)
  return episode ? (
    <Row
      key={id}
      id={id}
      time={clockText(clock, episode.start)}
      classId={classId}
      isProposal={!label}
      isCurrent={id === currentId}
      reason={reason}
    />
  ) : null
}

function RoutePanel({ night, route }: { night: Night; route: Route }): JSX.Element {
  const { kind, title, ids, index } = route
  const done = kind === 'cell' ? index + 1 : ids.filter((id) => isDone(night, kind, id)).length
  const first = Math.max(0, index - 1)
  const isFinished = kind !== 'cell' && done === ids.length
  return (
    <section className="queue-panel following" aria-label={title}>
      <header className="row">
        <h2 className="clipped" title={title}>
          {title}
        </h2>
        <span className="muted number spacer">
          {done} of {ids.length}
        </span>
        <ActionButton action="escape" showKey>
          Leave
        </ActionButton>
      </header>
      {isFinished && kind !== 'disputes' ? (
        <ActionButton action="bulk-accept" className="primary" showKey>
          {kind === 'queue' ? 'Spot check the rest' : 'See the result'}
        </ActionButton>
      ) : (
        <small>{HINTS[kind]}</small>
      )}
      <ol>{ids.slice(first, first + ROWS).map((id) => rowOf(night, id))}</ol>
    </section>
  )
}

/** The route that is being followed, or else the review queue. */
export function QueuePanel(): JSX.Element {
  const night = useNight()
  const { route, doubtful, decided, blindness, ledger } = night
  if (route) return <RoutePanel night={night} route={route} />
  if (blindness !== 'none') {
    return (
      <section className="queue-panel" aria-label="Blind mode">
        <h2>Blind mode</h2>
        <p className="muted">
          You see no proposal{blindness === 'psg' ? ', no PSG' : ''} and no other rater’s label.
          Your labels are recorded as blind.
        </p>
      </section>
    )
  }
  const waiting = doubtful.filter((id) => !decided.has(id))
  const confident = ledger.episodes.length - decided.size - waiting.length
  return (
    <section className="queue-panel" aria-label="Review queue">
      <header className="row">
        <h2>Review queue</h2>
        <span className="muted number spacer">{waiting.length.toLocaleString('en')} doubtful</span>
        {waiting.length > 0 && (
          <ActionButton action="queue" showKey>
            Start
          </ActionButton>
        )}
      </header>
      {waiting.length === 0 && ledger.episodes.length > 0 && (
        <p className="muted">
          {confident > 0 ? 'No doubtful proposal is left.' : 'Every episode has a label.'}
        </p>
      )}
      <ol>{waiting.slice(0, ROWS).map((id) => rowOf(night, id))}</ol>
      {confident > 0 && (
        <ActionButton action="bulk-accept" showKey>
          Spot check {counted(confident, 'confident proposal')}
        </ActionButton>
      )}
    </section>
  )
}
