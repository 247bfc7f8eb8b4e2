import type { NightFeatures } from '../../core/severity/types'
import type { Job } from '../job'
import type { Library } from '../store/library'

/** Computed once and kept, until the hypnogram or the sync changes which sound is used. */
export function nightFeatures(library: Library, id: string, job: Job): Promise<NightFeatures> {
  throw new Error(`Not built yet: ${library.folder} ${id} ${job.signal.aborted}`)
}
