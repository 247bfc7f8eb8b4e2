// The bridge's calls on nights, their labels and the settings. Types only.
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
import type { OpenStudy } from '../core/model/study'
import type { Sync } from '../core/model/sync'
import type { SignalName, TileAddress } from '../core/model/tiles'
import type { Treatment } from '../core/night/listening'
import type { Overlay } from '../core/sync/overlay'
import type { Interval } from '../core/time/interval'
import type { SyncMap } from '../core/time/sync-map'

export interface NightQueries {
  /** `StudySummary[]`, as JSON. */
  listStudies(): string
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

export interface NightJobs {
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
