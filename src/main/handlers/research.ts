import type { Job } from '../../library/job'
import {
  applyModel,
  readModelProposals,
  removeModelProposals,
} from '../../library/models/apply-model'
import {
  exportModel,
  importModel,
  listModels,
  readEvaluation,
  removeModel,
} from '../../library/models/models'
import { similarSounds } from '../../library/models/similar-sounds'
import { runExperiment, trainModel } from '../../library/models/train-model'
import { readCohort, writeCohort } from '../../library/report/cohort'
import { readReport } from '../../library/report/read-report'
import { countSet, countSetAnew, setChoices } from '../../library/sets/count-set'
import { exploreSet } from '../../library/sets/explore-set'
import { exportSet } from '../../library/sets/export-set'
import { freezeSet } from '../../library/sets/freeze-set'
import { importSet } from '../../library/sets/import-set'
import { compareSets, listSets, readMemberSound, removeSet } from '../../library/sets/sets'
import { severityCohort } from '../../library/severity/cohort'
import { readSeverityModel } from '../../library/severity/model-file'
import { nightFeatures } from '../../library/severity/night-features'
import { trainSeverity } from '../../library/severity/train'
import type { ResearchJobs, ResearchQueries } from '../../preload/bridge'
import type { Handlers } from './common'

export function researchHandlers(job: Job): Handlers<ResearchQueries & ResearchJobs> {
  return {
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
