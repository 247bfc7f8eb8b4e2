import type { Progress } from '../core/time/time-left'
import type { Jobs, Outcome, Queries } from '../preload/bridge'

/** Only the media protocol asks for a picture's file: no path goes to the window this way. */
export interface PictureCalls {
  pictureFile(id: string, part: number, stretch: number | null): string
}

export type WorkerCalls = Queries & Jobs & PictureCalls

export type ToWorker = { id: number; name: keyof WorkerCalls; args: unknown[] } | 'cancel' | 'close'

export type FromWorker = { id: number; outcome: Outcome<unknown> } | { progress: Progress }
