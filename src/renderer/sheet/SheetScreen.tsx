import { useEffect, useMemo, useRef, type JSX } from 'react'
import { className } from '../../core/model/classes'
import { clockText } from '../../core/night/night-clock'
import { DOUBTFUL } from '../../core/review/doubt'
import { ClassBar } from '../night/ClassBar'
import { ClassChip } from '../night/ClassChip'
import { ListeningControls } from '../night/ListeningControls'
import { goToEpisode } from '../night/navigate'
import { showScreen } from '../night/open'
import { shownLabel, useNight, type Night } from '../night/store'
import { ActionButton } from '../shell/ActionButton'
import { Icon } from '../shell/Icon'
import { useSettings } from '../shell/settings'
import { useSize } from '../shell/use-size'
import { byProposedClass, pageOf, showSheet, useSheet, type SheetOrder } from './sheet'
import { Thumbnail } from './Thumbnail'
import './sheet.css'

/** The least room for one sound. */
const CELL = { width: 150, height: 104 }

const ORDERS: [SheetOrder, string][] = [
  ['oddest', 'Oddest first'],
  ['time', 'In order of time'],
]

function Cell({ night, id }: { night: Night; id: string }): JSX.Element | null {
  const episode = night.ledger.episode(id)
  const label = shownLabel(night, id)
  const doubt = night.advice.get(id)?.doubt
  if (!episode) return null
  return (
    <button
      className="cell"
      aria-current={id === night.currentId}
      tabIndex={-1}
      title={doubt?.reason}
      onClick={() => goToEpisode(id, true)}
      onDoubleClick={() => showScreen('workbench')}
    >
      <Thumbnail episode={episode} />
      <span className="caption">
        <time>{clockText(night.clock, episode.start)}</time>
        {label ? (
          <ClassChip id={label.class} unsure={label.unsure} />
        ) : (
          doubt &&
          doubt.score >= DOUBTFUL && (
            <span className="flag" role="img" aria-label="doubtful">
              <Icon name="warning" />
            </span>
          )
        )}
      </span>
    </button>
  )
}

export function SheetScreen(): JSX.Element {
  const night = useNight()
  const sheet = useSheet()
  const labClasses = useSettings((settings) => settings.labClasses)
  const grid = useRef<HTMLDivElement>(null)
  const { width, height } = useSize(grid)
  const groups = useMemo(() => byProposedClass(night.advice), [night.advice])
  const isShown = night.route?.kind === 'sheet'
  useEffect(() => (isShown ? undefined : showSheet()), [isShown])
  useEffect(
    () =>
      useSheet.setState({
        columns: Math.max(1, Math.floor(width / CELL.width)),
        rows: Math.max(1, Math.floor(height / CELL.height)),
      }),
    [width, height],
  )

  const { first, ids } = pageOf(night, sheet)
  const total = night.route?.ids.length ?? 0
  const advice = night.advice.get(night.currentId ?? '')
  if (groups.size === 0)
    return (
      <main className="page">
        <div className="blank-state">
          <h2>This night has no episodes</h2>
        </div>
      </main>
    )
  return (
    <main className="sheet">
      <div className="toolbar">
        <span className="muted">Proposed as</span>
        <div className="segments" role="group" aria-label="Proposed class">
          {[...groups].map(([classId, members]) => (
            <button
              key={classId}
              aria-pressed={classId === sheet.classId}
              onClick={() => showSheet({ classId })}
            >
              {className(classId, labClasses)}{' '}
              <span className="number count">{members.length.toLocaleString('en')}</span>
            </button>
          ))}
        </div>
        <span className="spacer" />
        <ListeningControls />
      </div>
      <div
        ref={grid}
        className="sheet-grid"
        data-tiled
        style={{
          gridTemplate: `repeat(${sheet.rows}, minmax(0, 1fr)) / repeat(${sheet.columns}, minmax(0, 1fr))`,
        }}
      >
        {ids.map((id) => (
          <Cell key={id} night={night} id={id} />
        ))}
      </div>
      <div className="toolbar sheet-foot">
        <p className="muted clipped spacer">{advice?.doubt.reason || advice?.suggestion.reason}</p>
        <div className="segments" role="group" aria-label="Order">
          {ORDERS.map(([order, name]) => (
            <button
              key={order}
              aria-pressed={order === sheet.order}
              onClick={() => showSheet({ order })}
            >
              {name}
            </button>
          ))}
        </div>
        <ActionButton action="sheet-back" icon="back" disabled={first === 0} />
        <span className="number">
          {Math.min(total, first + 1)}–{first + ids.length} of {total.toLocaleString('en')}
        </span>
        <ActionButton
          action="sheet-forward"
          icon="forward"
          disabled={first + ids.length >= total}
        />
        <ActionButton
          action="sheet-accept"
          showKey
          disabled={ids.every((id) => night.decided.has(id))}
        >
          Accept the rest of this page
        </ActionButton>
      </div>
      <ClassBar />
    </main>
  )
}
