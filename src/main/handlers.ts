// The library's use cases, under the names by which the window calls them.
import { exportBundle } from '../library/bundles/export-bundle'
import { mergeBundle } from '../library/bundles/merge-bundle'
import type { Job } from '../library/job'
import { applyModel, readModelProposals, removeModelProposals } from '../library/models/apply-model'
import {
  exportModel,
  importModel,
  listModels,
  readEvaluation,
  removeModel,
} from '../library/models/models'
import { similarSounds } from '../library/models/similar-sounds'
import { runExperiment, trainModel } from '../library/models/train-model'
import { readCohort, writeCohort } from '../library/report/cohort'
import { readReport } from '../library/report/read-report'
import { countSet, countSetAnew, setChoices } from '../library/sets/count-set'
import { exploreSet } from '../library/sets/explore-set'
import { exportSet } from '../library/sets/export-set'
import { freezeSet } from '../library/sets/freeze-set'
import { importSet } from '../library/sets/import-set'
import { compareSets, listSets, readMemberSound, removeSet } from '../library/sets/sets'
import { severityCohort } from '../library/severity/cohort'
import { readSeverityModel } from '../library/severity/model-file'
import { nightFeatures } from '../library/severity/night-features'
import { trainSeverity } from '../library/severity/train'
import type { Library } from '../library/store/library'
import { readSettings, writeSettings } from '../library/store/settings'
import { exportAudit } from '../library/studies/export-audit'
import { exportLabels } from '../library/studies/export-labels'
import { importDemo } from '../library/studies/import-demo'
import { importLabels } from '../library/studies/import-labels'
import { importNight } from '../library/studies/import-night'
import { missingVideos, relocateVideos, type Pictures } from '../library/studies/picture'
import { planImport, previewNight } from '../library/studies/preview-night'
import {
  readEnvelope,
  readSound,
  readSpectrogram,
  readSyncOverlay,
  readTile,
} from '../library/studies/signals'
import * as studies from '../library/studies/studies'
import { attachFiles, keepChannel } from '../library/studies/update-psg'
import type { WorkerCalls } from './worker-messages'

type Handlers = {
  [Name in keyof WorkerCalls]: (
    library: Library,
    ...args: Parameters<WorkerCalls[Name]>
  ) => ReturnType<WorkerCalls[Name]> | Promise<ReturnType<WorkerCalls[Name]>>
}

export function handlersFor(job: Job, picturesOf: (library: Library) => Pictures): Handlers {
  return {
    listStudies: studies.listStudies,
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
    setChoices,
    countSet,
    listSets,
    removeSet,
    readMemberSound,
    compareSets,
    listModels,
    readEvaluation,
    removeModel,
    importModel,
    readModelProposals,
    removeModelProposals,
    similarSounds,
    severityCohort,
    readSeverityModel,
    countSetAnew: (library, query) => countSetAnew(library, query, job),
    freezeSet: (library, ...args) => freezeSet(library, ...args, job),
    importSet: (library, ...args) => importSet(library, ...args, job),
    exportSet: (library, path, id, options) => exportSet(library, id, path, options, job),
    exploreSet: (library, ...args) => exploreSet(library, ...args, job),
    trainModel: (library, setId, settings, name) => trainModel(library, setId, settings, name, job),
    runExperiment: (library, ...args) => runExperiment(library, ...args, job),
    applyModel: (library, ...args) => applyModel(library, ...args, job),
    exportModel: (library, path, id) => exportModel(library, id, path),
    readReport: (library, id) => readReport(library, id, job),
    readCohort: (library) => readCohort(library, job),
    exportCohort: async (library, path) => writeCohort(await readCohort(library, job), path),
    severityFeatures: (library, id) => nightFeatures(library, id, job),
    trainSeverity: (library, options) => trainSeverity(library, options, job),
  }
}
