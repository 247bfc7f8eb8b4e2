import { explore, type ExploreOptions } from '../../core/models/explore'
import { extrasFor } from '../../core/models/measure'
import type { SetProjection } from '../../core/sets/trained'
import { partOf, type Job } from '../job'
import { watchOf } from '../models/watch'
import type { Library } from '../store/library'
import { measureSet } from './examples'

const MEASURING_SHARE = 0.8

/** The members on their principal components, each with its cluster. */
export async function exploreSet(
  library: Library,
  id: string,
  options: ExploreOptions,
  job: Job,
): Promise<SetProjection> {
  const wanted = { ...extrasFor(options.method, 'predicting'), context: true }
  const { members, examples } = await measureSet(
    library,
    id,
    wanted,
    partOf(job, 0, MEASURING_SHARE),
  )
  const projection = await explore(examples, options, watchOf(partOf(job, MEASURING_SHARE, 1)))
  const points = projection.points.map(({ id: alias, components, cluster }) => {
    const { id, class: name, patient, place } = members[Number(alias)]
    return { id, class: name, patient, place, components, cluster }
  })
  return { ...projection, points }
}
