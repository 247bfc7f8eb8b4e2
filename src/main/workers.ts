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

/** These put another database in the library's place, so nothing else may have it open. */
const REPLACING: readonly (keyof WorkerCalls)[] = ['restoreInPlace', 'recoverLibrary']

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

  constructor(args: string[], serviceName: string, onProgress?: (progress: Progress) => void) {
    this.child = utilityProcess.fork(join(import.meta.dirname, 'worker.cjs'), args, {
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
  private readonly running = new Set<Worker>()
  private replacing: Promise<unknown> | null = null
  private hasOpened = false

  constructor(private readonly libraryFolder: string) {}

  /** A service that has died is started again. */
  async query(name: keyof WorkerCalls, args: unknown[]): Promise<Outcome<unknown>> {
    while (this.replacing) await this.replacing
    if (!this.service?.isAlive) this.service = this.start('Stertor library')
    const outcome = await this.service.call(name, args)
    this.hasOpened ||= name === 'readSettings' && 'value' in outcome
    return outcome
  }

  async runJob(
    jobId: number,
    name: keyof WorkerCalls,
    args: unknown[],
    onProgress: (progress: Progress) => void,
  ): Promise<Outcome<unknown>> {
    const run = async (): Promise<Outcome<unknown>> => {
      const worker = this.start('Stertor job', onProgress)
      this.jobs.set(jobId, worker)
      const outcome = await worker.call(name, args)
      this.jobs.delete(jobId)
      worker.close()
      return outcome
    }
    while (this.replacing) await this.replacing
    if (!REPLACING.includes(name)) return run()
    const replacing = this.close().then(run)
    this.replacing = replacing.finally(() => (this.replacing = null))
    return replacing
  }

  cancelJob(jobId: number): void {
    this.jobs.get(jobId)?.cancel()
  }

  /** Labels that are on their way are written first. */
  async close(): Promise<void> {
    for (const job of this.jobs.values()) job.cancel()
    this.service?.close()
    await Promise.all([...this.running].map((worker) => worker.exited))
  }

  private start(serviceName: string, onProgress?: (progress: Progress) => void): Worker {
    const args = [this.libraryFolder, this.hasOpened ? 'existing' : 'any']
    const worker = new Worker(args, serviceName, onProgress)
    this.running.add(worker)
    void worker.exited.then(() => this.running.delete(worker))
    return worker
  }
}
