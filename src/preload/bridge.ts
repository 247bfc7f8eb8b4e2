// All that the window can ask for. Types only: the renderer and the main process both import them.
import type { Progress } from '../core/time/time-left'
import type { ArchiveJobs, ArchiveQueries } from './archive-calls'
import type { NightJobs, NightQueries } from './night-calls'
import type { ResearchJobs, ResearchQueries } from './research-calls'
import type { StorageJobs, StorageQueries } from './storage-calls'
import type { UpkeepJobs, UpkeepQueries } from './upkeep-calls'

export type * from './archive-calls'
export type * from './night-calls'
export type * from './research-calls'
export type * from './storage-calls'
export type * from './upkeep-calls'

/** Quick. One long-lived process answers them, in the order of asking. */
export type Queries = NightQueries &
  ResearchQueries &
  ArchiveQueries &
  StorageQueries &
  UpkeepQueries

/** Long. Each runs in a process of its own, reports its progress, and can be cancelled. */
export type Jobs = NightJobs & ResearchJobs & ArchiveJobs & StorageJobs & UpkeepJobs

export interface MenuModel {
  name: string
  /** Null draws a line. */
  items: ({ action: string; name: string; keys: string | null } | null)[]
}

/** Answered by the main process itself. */
export interface Desktop {
  choosePaths(title: string, what: 'file' | 'files' | 'folder'): string[]
  chooseSavePath(title: string, fileName: string): string | null
  exportReport(path: string, html: string, as: 'pdf' | 'html'): void
  setMenus(menus: MenuModel[]): void
  cancelJob(jobId: number): void
}

export type Calls = Queries & Jobs & Desktop

/** An error loses its class on the way between processes, so failures travel as values. */
export type Outcome<T> = { value: T } | { failure: string; cancelled: boolean }

export type Notice = { progress: Progress; jobId: number } | { action: string }

export interface Bridge {
  /** `jobId` is the window's own number for a job. */
  call<Name extends keyof Calls>(
    name: Name,
    args: Parameters<Calls[Name]>,
    jobId?: number,
  ): Promise<Outcome<ReturnType<Calls[Name]>>>
  onNotice(listener: (notice: Notice) => void): void
  /** Where a dropped file lies. */
  pathOf(file: File): string
}
