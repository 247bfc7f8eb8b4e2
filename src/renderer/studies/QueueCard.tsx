import type { JSX } from 'react'
import { MAX_AT_ONCE, describeQueue, nameOfNight, shortWhy } from '../../core/archive/queue'
import { totalOf, type QueueView } from '../../core/archive/queue'
import { formatTimeLeft } from '../../core/time/time-left'
import { counted } from '../../core/words'
import { Dialog, openDialog } from '../shell/Dialog'
import { Select } from '../shell/fields'
import { Icon } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { clearQueue, exportFailures, resumeQueue, retryFailed } from './queue'
import { setAtOnce, stopQueue, useQueue } from './queue'

function titleOf({ waiting }: QueueView, activity: string): string {
  const titles: Record<string, string> = {
    working: 'Importing',
    stopping: 'Stopping…',
    elsewhere: 'The command line is importing',
  }
  return titles[activity] ?? (waiting > 0 ? 'Import stopped' : 'Import finished')
}

function close(view: QueueView): void {
  const unfinished = view.waiting + view.failed
  if (unfinished === 0) return attempt(clearQueue())
  openDialog(
    <Dialog
      title="Clear the queue?"
      submit={{ name: 'Clear the queue', run: clearQueue }}
      isCautious
    >
      <p>
        Stertor forgets the {counted(unfinished, 'night')} that it has not imported. Your files and
        the imported nights stay, and you can import the folder again at any time.
      </p>
    </Dialog>,
  )
}

function Working(): JSX.Element {
  const { running, share, secondsLeft, atOnce } = useQueue()
  const most = Math.min(MAX_AT_ONCE, Math.max(navigator.hardwareConcurrency, atOnce ?? 1))
  return (
    <>
      <div className="row">
        <progress className="spacer" aria-label="Progress of the import" value={share} />
        <span className="left">{formatTimeLeft(secondsLeft) || 'estimating…'}</span>
        <Select
          bare
          label="Nights at once"
          value={atOnce ?? 1}
          options={Array.from({ length: most }, (_, i) => [i + 1, `${i + 1} at once`] as const)}
          onChange={setAtOnce}
        />
      </div>
      <ul className="under-way">
        {running.map(({ night, progress }) => (
          <li key={night.key} className="row">
            <span className="clipped" title={night.paths.join('\n')}>
              {nameOfNight(night)}
            </span>
            <span className="muted">
              {progress ? `${progress.step}, ${Math.floor(progress.share * 100)}%` : 'Starting…'}
            </span>
          </li>
        ))}
      </ul>
    </>
  )
}

function Failures({ view, canRetry }: { view: QueueView; canRetry: boolean }): JSX.Element {
  const { failed, failures } = view
  return (
    <>
      <div className="row failed">
        <Icon name="warning" />
        <strong>{counted(failed, 'night')} failed</strong>
        <span className="muted spacer">
          {failed > failures.length && `The first ${failures.length} are shown. The CSV has all.`}
        </span>
        <button onClick={() => attempt(exportFailures())}>Save as CSV…</button>
        {failed > 1 && (
          <button disabled={!canRetry} onClick={() => attempt(retryFailed(null))}>
            Try all again
          </button>
        )}
      </div>
      <div className="failures">
        <table>
          <thead>
            <tr>
              <th>Night</th>
              <th colSpan={2}>Why</th>
            </tr>
          </thead>
          <tbody>
            {failures.map((night) => (
              <tr key={night.key}>
                <td title={night.paths.join('\n')}>{nameOfNight(night)}</td>
                <td>{shortWhy(night)}</td>
                <td>
                  <button disabled={!canRetry} onClick={() => attempt(retryFailed(night.key))}>
                    Try again
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </>
  )
}

/** How far the import of a folder has come, and what failed. */
export function QueueCard(): JSX.Element | null {
  const view = useQueue((queue) => queue.view)
  const activity = useQueue((queue) => queue.activity)
  if (!view || totalOf(view) === 0) return null
  const isRunning = activity === 'working' || activity === 'stopping'
  return (
    <section className="card stack import-queue" aria-label="Import queue">
      <div className="row">
        <h2>{titleOf(view, activity)}</h2>
        <span className="muted spacer">{describeQueue(view)}</span>
        {isRunning && (
          <button disabled={activity === 'stopping'} onClick={() => attempt(stopQueue())}>
            Stop
          </button>
        )}
        {activity === 'idle' && (
          <button onClick={() => close(view)}>
            {view.waiting + view.failed > 0 ? 'Clear…' : 'Close'}
          </button>
        )}
        {activity === 'idle' && view.waiting > 0 && (
          <button className="primary" onClick={() => attempt(resumeQueue())}>
            Go on
          </button>
        )}
      </div>
      {isRunning && <Working />}
      {view.failed > 0 && <Failures view={view} canRetry={activity !== 'stopping'} />}
    </section>
  )
}
