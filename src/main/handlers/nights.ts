import { exportBundle } from '../../library/bundles/export-bundle'
import { mergeBundle } from '../../library/bundles/merge-bundle'
import type { Job } from '../../library/job'
import type { Library } from '../../library/store/library'
import { readSettings, writeSettings } from '../../library/store/settings'
import { exportAudit } from '../../library/studies/export-audit'
import { exportLabels } from '../../library/studies/export-labels'
import { importDemo } from '../../library/studies/import-demo'
import { importLabels } from '../../library/studies/import-labels'
import { importNight } from '../../library/studies/import-night'
import { missingVideos, relocateVideos, type Pictures } from '../../library/studies/picture'
import { planImport, previewNight } from '../../library/studies/preview-night'
import {
  readEnvelope,
  readSound,
  readSpectrogram,
  readSyncOverlay,
  readTile,
} from '../../library/studies/signals'
import * as studies from '../../library/studies/studies'
import { attachFiles, keepChannel } from '../../library/studies/update-psg'
import type { NightJobs, NightQueries } from '../../preload/bridge'
import type { PictureCalls } from '../worker-messages'
import type { Handlers } from './common'

export function nightHandlers(
  job: Job,
  picturesOf: (library: Library) => Pictures,
): Handlers<NightQueries & NightJobs & PictureCalls> {
  return {
    listStudies: studies.listStudiesAsJson,
    listRaters: studies.listRaters,
    openStudy: studies.openStudyAs,
    saveEdits: studies.saveEdits,
    setManualSync: studies.setManualSync,
    changePatient: studies.changePatient,
    removeStudy: studies.removeStudy,
    readTile,
    readSpectrogram,
    readSound,
    readEnvelope,
    readSyncOverlay,
    missingVideos,
    relocateVideos,
    readSettings,
    writeSettings,
    previewNight,
    importLabels,
    pictureFile: (library, ...args) => picturesOf(library).fileOf(...args),
    planImport: (library, ...args) => planImport(library, ...args, job),
    importNight: (library, ...args) => importNight(library, ...args, job),
    importDemo: (library) => importDemo(library, job),
    attachFiles: (library, ...args) => attachFiles(library, ...args, job),
    keepChannel: (library, ...args) => keepChannel(library, ...args, job),
    mergeBundle: (library, path) => mergeBundle(library, path, job),
    exportBundle: (library, path, id, withSound) => exportBundle(library, id, path, withSound, job),
    exportAudit: (library, path, id) => exportAudit(library, id, path),
    exportLabels: (library, path, id, options) => exportLabels(library, id, path, options),
  }
}
