import { utilityProcess, type UtilityProcess } from 'electron'
import { constants, setPriority } from 'node:os'
import { join } from 'node:path'
import { CancelledError } from '../core/errors'
import type { Progress } from '../core/time/time-left'
import type { Outcome } from '../preload/bridge'
import type { FromWorker, ToWorker, WorkerCalls } from './worker-messages'

/** A job in a long computation cannot hear a cancel. What it leaves is cleared by the next process. */
const CANCEL_GRACE_MS = 3000

const DIED = 'A background process stopped unexpectedly. Your saved work is safe; try again.'

/** On a machine with few cores, drawing comes first. ffmpeg inherits it. */
function yieldToWindow(pid: number | undefined): void {
  try {
    if (pid !== undefined) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL)
  } catch {
    // The process has gone already, or the system does not allow it. Neither stops the work.
  }
}

/** One utility process with the library open. */
class Worker {
  readonly exited: Promise<void>
  isAlive = true
  private readonly child: UtilityProcess
  private readonly waiting = new Map<number, (outcome: Outcome<unknown>) => void>()
  private lastId = 0
  private isCancelled = false

  constructor(
    libraryFolder: string,
    serviceName: string,
    onProgress?: (progress: Progress) => void,
  ) {
    this.child = utilityProcess.fork(join(import.meta.dirname, 'worker.cjs'), [libraryFolder], {
      serviceName,
    })
    this.child.once('spawn', () => yieldToWindow(this.child.pid))
    this.child.on('message', (message: FromWorker) => {
      if ('progress' in message) return onProgress?.(message.progress)
      this.waiting.get(message.id)?.(message.outcome)
      this.waiting.delete(message.id)
    })
    this.exited = new Promise((resolve) =>
      this.child.once('exit', () => {
        this.isAlive = false
        const cancelled = this.isCancelled
        for (const settle of this.waiting.values())
          settle({ failure: cancelled ? new CancelledError().message : DIED, cancelled })
        resolve()
      }),
    )
  }

  call(name: keyof WorkerCalls, args: unknown[]): Promise<Outcome<unknown>> {
    const id = ++this.lastId
    this.send({ id, name, args })
    return new Promise((settle) => this.waiting.set(id, settle))
  }

  cancel(): void {
    this.isCancelled = true
    this.send('cancel')
    setTimeout(() => this.isAlive && this.child.kill(), CANCEL_GRACE_MS)
  }

  /** After all that was sent before. */
  close(): void {
    this.send('close')
  }

  private send(message: ToWorker): void {
    if (this.isAlive) this.child.postMessage(message)
  }
}

/** Keeps the library's work out of the main process, which stays free to answer. */
export class Workers {
  private service: Worker | null = null
  private readonly jobs = new Map<number, Worker>()

  constructor(private readonly libraryFolder: string) {}

  /** A service that has died is started again. */
  query(name: keyof WorkerCalls, args: unknown[]): Promise<Outcome<unknown>> {
    if (!this.service?.isAlive) this.service = new Worker(this.libraryFolder, 'Stertor library')
    return this.service.call(name, args)
  }

  async runJob(
    jobId: number,
    name: keyof WorkerCalls,
    args: unknown[],
    onProgress: (progress: Progress) => void,
  ): Promise<Outcome<unknown>> {
    const worker = new Worker(this.libraryFolder, 'Stertor job', onProgress)
    this.jobs.set(jobId, worker)
    const outcome = await worker.call(name, args)
    this.jobs.delete(jobId)
    worker.close()
    return outcome
  }

  cancelJob(jobId: number): void {
    this.jobs.get(jobId)?.cancel()
  }

  /** Labels that are on their way are written first. */
  async close(): Promise<void> {
    const jobs = [...this.jobs.values()]
    for (const job of jobs) job.cancel()
    this.service?.close()
    await Promise.all([...jobs.map((job) => job.exited), this.service?.exited])
  }
}
