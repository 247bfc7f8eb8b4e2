import { firstIndexWhere, midpoint, type Interval } from '../time/interval'
import type { SyncMap } from '../time/sync-map'
import type { Alignment } from './align'
import { fitOf, inSamples } from './curve'
import { stretchBetween } from './odds'
import { BLOCK_SECONDS } from './score-table'
import { offsetAt, type Piece, type Timing } from './timing'

/** The chance that is left, on either side, of a stall lying outside its bounds. */
const BOUND_CHANCE = 0.005

export interface Stall {
  audio: number
  /** What the recording lost. Negative where the PSG would have to run backwards. */
  seconds: number
  /** Where on the audio axis it may be. */
  bounds: Interval
}

/** Weighs each moment by how well the sound before it fits one piece, and that after it the next. */
function placeStall(alignment: Alignment, weight: number, before: Piece, after: Piece): Stall {
  const { drift } = alignment
  const { rateHz, sound, psg } = alignment.traced
  const first = inSamples(midpoint(before), rateHz)
  const odds = new Float64Array(Math.min(sound.length, inSamples(midpoint(after), rateHz)) - first)
  const fitAt = (piece: Piece, i: number): number => {
    const expected = psg[i + inSamples(offsetAt(piece, drift, i / rateHz), rateHz)]
    return fitOf(sound[i] * expected, expected ** 2) || 0
  }
  let lead = 0
  let bestLead = -Infinity
  for (let i = 0; i < odds.length; i++) {
    lead += (weight / rateHz) * (fitAt(before, first + i) - fitAt(after, first + i))
    odds[i] = lead
    bestLead = Math.max(bestLead, lead)
  }
  let total = 0
  for (let i = 0; i < odds.length; i++) odds[i] = total += Math.exp(odds[i] - bestLead)
  const timeAt = (chance: number): number =>
    (first + firstIndexWhere(odds, (sum) => sum >= chance * total)) / rateHz

  const audio = timeAt(0.5)
  const between = stretchBetween(alignment, before, after, audio)
  const limits = [timeAt(BOUND_CHANCE), timeAt(1 - BOUND_CHANCE), between.start, between.end]
  // The stall may be anywhere in a stretch that fits neither piece.
  if (after.start - before.end > BLOCK_SECONDS) limits.push(before.end, after.start)
  const bounds = { start: Math.min(...limits), end: Math.max(...limits) }
  return { audio, seconds: after.offset - before.offset, bounds }
}

/** One between each piece and the next. */
export function placeStalls(alignment: Alignment, weight: number): Stall[] {
  const { pieces } = alignment
  return pieces.slice(1).map((after, i) => placeStall(alignment, weight, pieces[i], after))
}

/** Through pieces that only ever step forwards. */
export function mapOf(
  { drift, pieces }: Timing,
  stalls: readonly Stall[],
  seconds: number,
): SyncMap {
  const borders = [0, ...stalls.map(({ audio }) => audio), seconds]
  return pieces.flatMap((piece, i) =>
    [borders[i], borders[i + 1]].map((audio) => ({
      audio,
      psg: audio + offsetAt(piece, drift, audio),
    })),
  )
}
