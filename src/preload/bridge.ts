// All that the window can ask for. Types only: the renderer and the main process both import them.
import type { Columns } from '../core/dsp/min-max'
import type { Edit } from '../core/labels/edit'
import type {
  Axis,
  BundleMerged,
  Exported,
  ExportOptions,
  LabelsImported,
} from '../core/model/export'
import type { ImportPlan, NightChoices, NightPreview } from '../core/model/import'
import type { Blindness, Settings } from '../core/model/settings'
import type { OpenStudy, StudySummary } from '../core/model/study'
import type { Sync } from '../core/model/sync'
import type { SignalName, TileAddress } from '../core/model/tiles'
import type { Treatment } from '../core/night/listening'
import type { Overlay } from '../core/sync/overlay'
import type { Interval } from '../core/time/interval'
import type { SyncMap } from '../core/time/sync-map'
import type { Progress } from '../core/time/time-left'
import type { ResearchJobs, ResearchQueries } from './research-calls'

/** Quick. One long-lived process answers them, in the order of asking. */
export interface Queries extends ResearchQueries {
  listStudies(): StudySummary[]
  listRaters(): string[]
  openStudy(id: string, rater: string, blindness: Blindness): OpenStudy
  saveEdits(id: string, edits: Edit[]): void
  readTile(id: string, signal: SignalName, tile: TileAddress): Columns
  readSpectrogram(id: string, range: Interval, columns: number): Uint8Array
  readSound(id: string, range: Interval, treatment: Treatment): Float32Array
  readEnvelope(id: string): Float32Array
  readSyncOverlay(id: string, anchors: SyncMap, range: Interval, points: number): Overlay | null
  setManualSync(id: string, anchors: SyncMap | null): Sync | null
  changePatient(id: string, patient: string): void
  removeStudy(id: string): void
  missingVideos(id: string): number[]
  readSettings(): Settings
  writeSettings(settings: Partial<Settings>): void
}

/** Long. Each runs in a process of its own, reports its progress, and can be cancelled. */
export interface Jobs extends ResearchJobs {
  planImport(paths: string[]): ImportPlan
  previewNight(paths: string[], choices: NightChoices, studyId: string | null): NightPreview
  importNight(paths: string[], choices: NightChoices): { study: string; isNew: boolean }
  importDemo(): { study: string; isNew: boolean }
  attachFiles(id: string, paths: string[], choices: NightChoices): void
  keepChannel(id: string, channel: number): void
  relocateVideos(id: string, path: string): void
  /** An export's `path` must have come from `chooseSavePath`. */
  exportLabels(path: string, id: string, options: ExportOptions): Exported
  exportAudit(path: string, id: string): { rows: number }
  exportBundle(path: string, id: string, withSound: boolean): void
  mergeBundle(path: string): BundleMerged
  importLabels(id: string, path: string, options: { rater: string; axis: Axis }): LabelsImported
}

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
