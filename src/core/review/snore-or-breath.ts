import { snoreLikeness } from '../analysis/character'
import { median } from '../dsp/statistics'
import type { LedgerEpisode } from '../labels/ledger'
import { firstIndexWhere } from '../time/interval'

/** About half a minute of snoring on each side. */
const NEARBY_SNORES = 8

/** Plain breathing is some 15 dB fainter than a snore, so the two meet half way. */
const UNDER_SNORES_DB = 8

/**
 * How near the border of `snoreLikeness` a sound is doubtful. A breath gets more room, since a
 * snore that is taken for one is lost to every count of snores.
 */
const BREATH_MARGIN = 1.5
const SNORE_MARGIN = 0.5

const MAX_DOUBT = 2

/**
 * For each of the ordered `episodes`, how easily a snore and a plain breath could be confused in
 * it: 1 or more is doubtful. A loud room makes every snore faint, so a breath's loudness is held
 * against the snores around it, and not against the noise.
 */
export function snoreOrBreathDoubts(episodes: readonly LedgerEpisode[]): number[] {
  const snores = episodes.flatMap(({ start, character, features }) =>
    character === 'snore' && features ? [{ start, snrDb: features.snrDb }] : [],
  )
  const borderSnrDbAt = (time: number): number | undefined => {
    if (snores.length === 0) return undefined
    const next = firstIndexWhere(snores, ({ start }) => start >= time)
    const nearby = snores.slice(Math.max(0, next - NEARBY_SNORES), next + NEARBY_SNORES)
    return median(nearby.map(({ snrDb }) => snrDb)) - UNDER_SNORES_DB
  }
  return episodes.map(({ start, character, features }) => {
    if (!features || character === 'other') return 0
    const margins =
      character === 'snore'
        ? snoreLikeness(features) / SNORE_MARGIN
        : -snoreLikeness(features, borderSnrDbAt(start)) / BREATH_MARGIN
    return Math.min(MAX_DOUBT, MAX_DOUBT ** (1 - margins))
  })
}
