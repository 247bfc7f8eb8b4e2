import type { Example } from './example'
import type { Method } from './settings'
import type { Watch } from './watch'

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
export declare function explore(
  examples: readonly Example[],
  options: ExploreOptions,
  watch?: Watch,
): Promise<Projection>
