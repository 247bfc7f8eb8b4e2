import { Random } from '../dsp/random'
import { indexOfMax } from '../dsp/statistics'
import { UserError } from '../errors'
import { kMeans } from '../learn/k-means'
import { fitPca, projected } from '../learn/pca'
import { groupBy, shortened, shuffled, squaredDistance } from '../learn/rows'
import { fitScaler, scaled } from '../learn/scaler'
import type { Example } from './example'
import type { Method } from './settings'
import { COMPONENT_COUNT, thesisVector } from './thesis-method'
import { NO_WATCH, type Watch } from './watch'

const THESIS_CLUSTER_COUNT = 6
const MIN_EXAMPLES = 3

/** Components and clusters are found on a sample of this size, and then applied to all. */
const MAX_FITTED = 4000

export interface ExploreOptions {
  /** Whose features are projected. */
  method: Method
  seed: number
  /** The thesis's 6, unless it is given. */
  clusterCount?: number
}

export interface ProjectedExample extends Pick<Example, 'id' | 'class' | 'patient' | 'night'> {
  /** On the first principal components, at most 10. */
  components: number[]
  /** From 0, the largest cluster first. */
  cluster: number
}

export interface Projection {
  points: ProjectedExample[]
  /** Each component's share of the variance. */
  explained: number[]
  clusterCount: number
}

/** Standardises the features, and finds their principal components and k-means clusters. */
export async function explore(
  examples: readonly Example[],
  { method, seed, clusterCount = THESIS_CLUSTER_COUNT }: ExploreOptions,
  watch: Watch = NO_WATCH,
): Promise<Projection> {
  if (examples.length < MIN_EXAMPLES) {
    throw new UserError(
      `Exploring needs at least ${MIN_EXAMPLES} examples, and the set has ${examples.length}. Label some more.`,
    )
  }
  await watch('Finding the principal components', 0)
  const random = new Random(seed)
  const rows = examples.map(({ features }) =>
    method === 'thesis' ? thesisVector(features) : features.sound,
  )
  const sample = shuffled([...rows.keys()], random).slice(0, MAX_FITTED)
  const scaler = fitScaler(rows)
  const pca = fitPca(
    sample.map((i) => scaled(scaler, rows[i])),
    COMPONENT_COUNT,
  )
  const places = rows.map((row) => shortened(projected(pca, scaled(scaler, row))))

  await watch('Finding the clusters', 0.6)
  const { centres } = kMeans(
    sample.map((i) => places[i]),
    clusterCount,
    random,
  )
  const nearest = places.map((place) =>
    indexOfMax(centres.map((at) => -squaredDistance(place, at))),
  )
  const bySize = [...groupBy(nearest, (cluster) => cluster).values()]
    .sort((a, b) => b.length - a.length)
    .map(([cluster]) => cluster)
  return {
    points: examples.map(({ id, class: name, patient, night }, i) => ({
      id,
      class: name,
      patient,
      night,
      components: places[i],
      cluster: bySize.indexOf(nearest[i]),
    })),
    explained: pca.explained,
    clusterCount: bySize.length,
  }
}
