import type { Progress } from '../time/time-left'
import { totalOf, type NightImported, type NightOutcome } from './queue'
import type { QueuedNight, QueueView } from './queue'

/** Too early, and the start of the first process would set the estimate. */
const MIN_NIGHTS_FOR_PACE = 0.1

export interface RunningNight {
  night: QueuedNight
  progress: Progress | null
}

export interface QueueProgress {
  view: QueueView
  running: RunningNight[]
  share: number
  secondsLeft: number | null
}

/** What the app and the command line each do in their own way. */
export interface QueueHost {
  /** In a process of its own, whose death is this night's failure and no other's. */
  importNight(
    night: QueuedNight,
    signal: AbortSignal,
    onProgress: (progress: Progress) => void,
  ): Promise<NightImported>
  /** Puts the outcome on disk. */
  settle(night: QueuedNight, outcome: NightOutcome): QueueView | Promise<QueueView>
  show(progress: QueueProgress): void
}

/** Works through a queue, several nights at once, and goes on past those that fail. */
export class QueueRun {
  private readonly running = new Map<string, RunningNight>()
  private readonly stopping = new AbortController()
  private readonly startedMs = performance.now()
  private succeeded = 0
  private fault: { error: unknown } | null = null
  private wake = (): void => {}

  constructor(
    private readonly host: QueueHost,
    private view: QueueView,
    private atOnce: number,
  ) {}

  /** After nights were added. With fewer at once, those under way still finish. */
  update(view: QueueView, atOnce = this.atOnce): void {
    this.view = view
    this.atOnce = atOnce
    this.wake()
  }

  /** The nights under way are given up, and wait again. */
  stop(): void {
    this.stopping.abort()
  }

  /** Until the queue is empty or stopped, and no process is left. Fails only if `settle` does. */
  async work(): Promise<void> {
    for (;;) {
      for (const night of this.view.next) if (this.mayStart(night)) void this.start(night)
      this.show()
      if (this.running.size === 0) break
      await new Promise<void>((wake) => (this.wake = wake))
    }
    if (this.fault) throw this.fault.error
  }

  private mayStart({ key, kind }: QueuedNight): boolean {
    const room = kind === 'labels' ? 1 : this.atOnce
    return !this.stopping.signal.aborted && !this.running.has(key) && this.running.size < room
  }

  private async start(night: QueuedNight): Promise<void> {
    const running: RunningNight = { night, progress: null }
    this.running.set(night.key, running)
    const outcome = await this.outcomeOf(running)
    try {
      if (outcome) this.view = await this.host.settle(night, outcome)
      if (outcome && 'study' in outcome) this.succeeded++
    } catch (error) {
      this.fault ??= { error }
      this.stop()
    }
    this.running.delete(night.key)
    this.wake()
  }

  /** Null where the night was given up. */
  private async outcomeOf(running: RunningNight): Promise<NightOutcome | null> {
    const { signal } = this.stopping
    try {
      const { study, isNew } = await this.host.importNight(running.night, signal, (progress) => {
        running.progress = progress
        this.show()
      })
      return { study, isNew }
    } catch (error) {
      return signal.aborted ? null : { why: error instanceof Error ? error.message : String(error) }
    }
  }

  private show(): void {
    const { view } = this
    const running = [...this.running.values()].map((night) => ({ ...night }))
    const underWay = running.reduce((sum, { progress }) => sum + (progress?.share ?? 0), 0)
    const left = Math.max(0, view.waiting - underWay)
    // A failure takes no time, and an earlier run's nights took none of this one's.
    const done = this.succeeded + underWay
    const elapsedSeconds = (performance.now() - this.startedMs) / 1000
    this.host.show({
      view,
      running,
      share: 1 - left / Math.max(1, totalOf(view)),
      secondsLeft: done < MIN_NIGHTS_FOR_PACE ? null : (elapsedSeconds * left) / done,
    })
  }
}
