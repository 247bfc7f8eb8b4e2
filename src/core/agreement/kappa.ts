import { clamp, mean, sum } from '../dsp/statistics'

const Z_95 = 1.959964

/** `kappa` is NaN where chance alone would agree every time. */
export interface Kappa {
  kappa: number
  /** The 95% interval, which takes the episodes as independent. */
  low: number
  high: number
  /** The share of agreement that was observed. */
  agreement: number
  count: number
}

function estimate(agreement: number, chance: number, variance: number, count: number): Kappa {
  const kappa = (agreement - chance) / (1 - chance)
  const half = Z_95 * Math.sqrt(Math.max(0, variance))
  return {
    kappa,
    low: clamp(kappa - half, -1, 1),
    high: clamp(kappa + half, -1, 1),
    agreement,
    count,
  }
}

/** `table[i][j]` counts the episodes that one rater put in class i and the other in class j. */
export function cohenKappa(table: readonly (readonly number[])[]): Kappa {
  const count = sum(table.map(sum))
  const shares = table.map((row) => row.map((cell) => cell / count))
  const rows = shares.map(sum)
  const columns = shares.map((_, j) => sum(shares.map((row) => row[j])))
  const agreement = sum(shares.map((row, i) => row[i]))
  const chance = sum(rows.map((share, i) => share * columns[i]))
  const kappa = (agreement - chance) / (1 - chance)

  // The large-sample variance of Fleiss, Cohen and Everitt (1969).
  const squares = shares.flatMap((row, i) =>
    row.map((share, j) => share * (Number(i === j) - (columns[i] + rows[j]) * (1 - kappa)) ** 2),
  )
  const variance =
    (sum(squares) - (kappa - chance * (1 - kappa)) ** 2) / (count * (1 - chance) ** 2)
  return estimate(agreement, chance, variance, count)
}

/** `votes[episode][class]` counts raters. Each episode has two or more, and they need not be the same. */
export function fleissKappa(votes: readonly (readonly number[])[]): Kappa {
  const count = votes.length
  const shares = votes.map((row) => row.map((cell) => cell / sum(row)))
  const prevalence = (votes.at(0) ?? []).map((_, k) => mean(shares.map((row) => row[k])))
  const agreements = votes.map(
    (row) => sum(row.map((cell) => cell * (cell - 1))) / (sum(row) * (sum(row) - 1)),
  )
  const agreement = mean(agreements)
  const chance = sum(prevalence.map((share) => share ** 2))
  const kappa = (agreement - chance) / (1 - chance)

  // By the delta method: each episode's pull on the observed and on the chance agreement.
  const pulls = shares.map((row, i) => {
    const ownChance = sum(row.map((share, k) => share * prevalence[k]))
    return (agreements[i] - agreement - 2 * (1 - kappa) * (ownChance - chance)) / (1 - chance)
  })
  return estimate(
    agreement,
    chance,
    sum(pulls.map((pull) => pull ** 2)) / (count * (count - 1)),
    count,
  )
}
