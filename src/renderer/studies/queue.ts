// The queue of imports, in the window. It goes on whatever screen is shown.
import { create } from 'zustand'
import { describeQueue, type NightToImport, type QueueView } from '../../core/archive/queue'
import { QueueRun, type QueueHost, type QueueProgress } from '../../core/archive/queue-run'
import { counted } from '../../core/words'
import { reloadNight } from '../night/open'
import { nightIfOpen } from '../night/store'
import { ask, runJob, runWatchedJob } from '../shell/bridge'
import { attempt, complain, tell } from '../shell/messages'
import { saveAs } from '../shell/save-as'
import { loadSettings } from '../shell/settings'
import { refreshStudies } from './store'

interface QueueState extends Omit<QueueProgress, 'view'> {
  /** Null until the library has answered. */
  view: QueueView | null
  /** `elsewhere` is on the command line. */
  activity: 'idle' | 'working' | 'stopping' | 'elsewhere'
  atOnce: number | null
}

export const useQueue = create<QueueState>(() => ({
  view: null,
  activity: 'idle',
  atOnce: null,
  running: [],
  share: 0,
  secondsLeft: null,
}))

let run: QueueRun | null = null

const HOST: QueueHost = {
  async importNight(night, signal, onProgress) {
    const imported = await runWatchedJob({ signal, onProgress }, 'importQueued', night)
    imported.warnings.forEach(complain)
    // A bundle brings its lab's own classes.
    if (night.kind !== 'night') attempt(loadSettings())
    if (nightIfOpen()?.study.id === imported.study) attempt(reloadNight())
    // The list is read again when it is shown, and keys should not wait behind it meanwhile.
    else if (!nightIfOpen()) attempt(refreshStudies())
    return imported
  },
  settle: ({ key }, outcome) => ask('settleNight', key, outcome),
  show: (progress) => useQueue.setState(progress),
}

async function work(started: QueueRun): Promise<void> {
  try {
    await started.work()
    const { view } = useQueue.getState()
    if (view?.waiting === 0) tell(describeQueue(view))
  } finally {
    run = null
    useQueue.setState({ activity: 'idle' })
    await ask('unlockQueue')
  }
}

/** Shows the queue as it now is, and works on it unless it was stopped. */
async function follow(answer: Promise<QueueView>): Promise<void> {
  const view = await answer
  if (run) return run.update(view)
  if (view.waiting === 0 || view.isStopped) return useQueue.setState({ view, activity: 'idle' })

  const [atOnce, isOurs, fresh] = await Promise.all([
    useQueue.getState().atOnce ?? ask('defaultAtOnce'),
    ask('lockQueue'),
    ask('viewQueue'),
  ])
  // Another call may have come this far meanwhile.
  if (useQueue.getState().activity === 'working') return
  useQueue.setState({ view: fresh, atOnce, activity: isOurs ? 'working' : 'elsewhere' })
  if (isOurs) attempt(work((run = new QueueRun(HOST, fresh, atOnce))))
}

/** Also goes on with a queue that the app's end, or the command line's, cut short. */
export function refreshQueue(): Promise<void> {
  return follow(ask('viewQueue'))
}

export async function addToQueue(given: string[], nights: NightToImport[]): Promise<void> {
  await runJob('Making the queue', 'addToQueue', given, nights)
  await refreshQueue()
}

export async function stopQueue(): Promise<void> {
  run?.stop()
  useQueue.setState({ activity: 'stopping' })
  await follow(ask('markStopped', true))
}

export function resumeQueue(): Promise<void> {
  return follow(ask('markStopped', false))
}

export function retryFailed(key: string | null): Promise<void> {
  return follow(ask('retryFailed', key))
}

export function clearQueue(): Promise<void> {
  return follow(ask('clearQueue'))
}

export function setAtOnce(atOnce: number): void {
  const { view } = useQueue.getState()
  useQueue.setState({ atOnce })
  if (view) run?.update(view, atOnce)
}

export function exportFailures(): Promise<void> {
  return saveAs('Save the table of failures', 'failed-nights.csv', async (path) =>
    counted((await ask('exportFailures', path)).rows, 'failed night'),
  )
}
