import type { Random } from '../dsp/random'
import { indexOfMax, sum } from '../dsp/statistics'
import { meanRow, squaredDistance, type Row } from './rows'

const MAX_ITERATIONS = 100
const RESTARTS = 5

export interface Clusters {
  centres: Row[]
  /** Each row's centre. */
  assignments: number[]
  /** The sum of squared distances to those centres. */
  inertia: number
}

/** Lloyd's iterations. A centre that loses all its rows stays where it is. */
export function refineClusters(rows: readonly Row[], start: readonly Row[]): Clusters {
  let centres = [...start]
  let assignments: number[] = []
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const nearest = rows.map((row) => indexOfMax(centres.map((at) => -squaredDistance(row, at))))
    if (nearest.every((cluster, i) => cluster === assignments[i])) break
    assignments = nearest
    centres = centres.map((centre, cluster) => {
      const members = rows.filter((_, i) => nearest[i] === cluster)
      return members.length > 0 ? meanRow(members) : centre
    })
  }
  const inertia = sum(rows.map((row, i) => squaredDistance(row, centres[assignments[i]])))
  return { centres, assignments, inertia }
}

/** k-means++: each further centre is drawn by its squared distance from those before. */
function firstCentres(rows: readonly Row[], count: number, random: Random): Row[] {
  const centres = [rows[Math.floor(random.next() * rows.length)]]
  let distances = rows.map((row) => squaredDistance(row, centres[0]))
  while (centres.length < count && sum(distances) > 0) {
    let left = random.next() * sum(distances)
    const centre =
      rows[
        Math.max(
          0,
          distances.findIndex((distance) => (left -= distance) < 0),
        )
      ]
    centres.push(centre)
    distances = distances.map((distance, i) => Math.min(distance, squaredDistance(rows[i], centre)))
  }
  return centres
}

/** The best of a few starts. With fewer distinct rows than `count`, there are fewer clusters. */
export function kMeans(rows: readonly Row[], count: number, random: Random): Clusters {
  return Array.from({ length: RESTARTS }, () =>
    refineClusters(rows, firstCentres(rows, count, random)),
  ).reduce((best, next) => (next.inertia < best.inertia ? next : best))
}
