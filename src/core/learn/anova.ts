import { mean, standardDeviation, sum } from '../dsp/statistics'
import { fTail, studentisedRangeTail } from './anova-distributions'

/** None is empty, and at least one holds two values or more. */
type Groups = readonly (readonly number[])[]

export interface PairTest {
  groups: [number, number]
  /** The second group's mean less the first's. */
  difference: number
  p: number
}

function withinGroups(groups: Groups): { variance: number; degrees: number } {
  const degrees = sum(groups.map((group) => group.length - 1))
  const squares = sum(groups.map((group) => group.length * standardDeviation(group) ** 2))
  return { variance: squares / degrees, degrees }
}

/** The variance between groups over that within them. It is 0 where the means are all the same. */
export function fRatio(groups: Groups): number {
  const centre = sum(groups.map(sum)) / sum(groups.map((group) => group.length))
  const squares = sum(groups.map((group) => group.length * (mean(group) - centre) ** 2))
  const isFlat = groups.every((group) => group.every((value) => value === groups[0][0]))
  return isFlat ? 0 : squares / (groups.length - 1) / withinGroups(groups).variance
}

export function oneWayAnova(groups: Groups): { f: number; p: number } {
  const f = fRatio(groups)
  return { f, p: fTail(f, groups.length - 1, withinGroups(groups).degrees) }
}

/** Tukey's honestly significant difference, with Kramer's allowance for groups of unequal size. */
export function tukeyTest(groups: Groups): PairTest[] {
  const { variance, degrees } = withinGroups(groups)
  return groups.flatMap((first, a) =>
    groups.slice(a + 1).map((second, after): PairTest => {
      const difference = mean(second) - mean(first)
      const error = Math.sqrt((variance / 2) * (1 / first.length + 1 / second.length))
      const q = difference === 0 ? 0 : Math.abs(difference) / error
      const p = studentisedRangeTail(q, groups.length, degrees)
      return { groups: [a, a + 1 + after], difference, p }
    }),
  )
}
