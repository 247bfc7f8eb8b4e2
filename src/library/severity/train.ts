import type { SeverityModel, TrainingOptions } from '../../core/severity/types'
import type { Job } from '../job'
import type { Library } from '../store/library'

/** Trains and evaluates a model, which then takes the place of the library's earlier one. */
export function trainSeverity(
  library: Library,
  options: TrainingOptions,
  job: Job,
): Promise<SeverityModel> {
  throw new Error(`Not built yet: ${library.folder} ${options.kind} ${job.signal.aborted}`)
}
