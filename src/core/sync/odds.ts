import { sum } from '../dsp/statistics'
import { duration, midpoint, type Interval } from '../time/interval'
import type { Alignment } from './align'
import { BLOCK_SECONDS } from './score-table'
import { WRONG_SECONDS, type Piece } from './timing'

/** The chance that a stall is too long for any offset in the table to account for it. */
const LONG_STALL_CHANCE = 0.1

/** Once a stall is this unlikely, one further in would have shown as a piece of its own. */
const RULED_OUT_RATIO = 1e-20

/** What a stretch between two close stalls must gain to be suspected: less than any other piece. */
const MIN_BETWEEN_GAIN = 4.5

/** How a piece scores at its own offset, and at the best that would make it wrong. */
export interface Standing {
  score: number
  rivalScore: number
}

/** The odds of a stall that was not found, if one is expected in a night. */
export interface HiddenStallOdds {
  /** From moments where the evidence does not speak against one. */
  unrefuted: number
  /** What is added where it speaks for one. */
  suspected: number
}

/** The table may have been made with a slightly different drift. */
function tableOffset({ table, drift }: Alignment, piece: Piece, audio: number): number {
  return piece.offset + (drift - table.drift) * audio
}

export function standingOf(alignment: Alignment, piece: Piece): Standing {
  const { table } = alignment
  const own = tableOffset(alignment, piece, midpoint(piece))
  const standing = { score: 0, rivalScore: 0 }
  table.totals(piece).forEach((total, column) => {
    const key = Math.abs(table.offsets[column] - own) > WRONG_SECONDS ? 'rivalScore' : 'score'
    standing[key] = Math.max(standing[key], total)
  })
  return standing
}

/** What seems to be one stall at `audio` may be two. Gives the stretch that would lie between. */
export function stretchBetween(
  alignment: Alignment,
  before: Piece,
  after: Piece,
  audio: number,
): Interval {
  const { table } = alignment
  const border = Math.round(audio / BLOCK_SECONDS)
  const columnOf = (piece: Piece, shift = 0): number =>
    table.columnOf(tableOffset(alignment, piece, audio) + shift)
  const takenFrom = (
    piece: Piece,
    direction: 1 | -1,
    column: number,
  ): { gain: number; blocks: number } => {
    const own = columnOf(piece)
    const best = { gain: 0, blocks: 0 }
    const reach = Math.abs(midpoint(piece) - audio) / BLOCK_SECONDS
    for (let blocks = 1, gain = 0; blocks < reach; blocks++) {
      const block = direction > 0 ? border + blocks - 1 : border - blocks
      gain += table.score(block, column) - table.score(block, own)
      if (gain > best.gain) Object.assign(best, { gain, blocks })
    }
    return best
  }

  const stretch = { start: audio, end: audio }
  const last = columnOf(after, -WRONG_SECONDS)
  for (let column = columnOf(before, WRONG_SECONDS); column < last; column++) {
    const [earlier, later] = [takenFrom(before, -1, column), takenFrom(after, 1, column)]
    if (earlier.gain + later.gain < MIN_BETWEEN_GAIN) continue
    stretch.start = Math.min(stretch.start, (border - earlier.blocks) * BLOCK_SECONDS)
    stretch.end = Math.max(stretch.end, (border + later.blocks) * BLOCK_SECONDS)
  }
  return stretch
}

/**
 * Looks from one end of `shared` to the middle of the nearest piece. A stall only steps forwards,
 * so none can hide between two stretches at one offset. One within `graceSeconds` of the end would
 * move too little of the night to count.
 */
export function hiddenStallOdds(
  alignment: Alignment,
  side: keyof Interval,
  shared: Interval,
  graceSeconds: number,
): HiddenStallOdds {
  const { table, pieces } = alignment
  const outward = side === 'end' ? 1 : -1
  const piece = pieces[side === 'end' ? pieces.length - 1 : 0]
  const own = tableOffset(alignment, piece, shared[side])
  const ownColumn = table.columnOf(own)
  // A stall of a few seconds is as likely as one of a few minutes.
  const priors = table.offsets.map((offset) => {
    const lost = outward * (offset - own)
    return lost >= WRONG_SECONDS ? 1 / lost : 0
  })
  const scale = (1 - LONG_STALL_CHANCE) / (sum(priors) || 1)

  const totals = new Float32Array(priors.length)
  const outermost = Math.min(table.blockCount - 1, Math.floor(shared[side] / BLOCK_SECONDS))
  const innermost = Math.floor(midpoint(piece) / BLOCK_SECONDS)
  const share = BLOCK_SECONDS / duration(shared)
  const odds = { unrefuted: 0, suspected: 0 }
  for (let block = outermost; outward * (block - innermost) > 0; block -= outward) {
    table.addTo(totals, block)
    const stallAt = (side === 'end' ? block : block + 1) * BLOCK_SECONDS
    if (Math.abs(stallAt - shared[side]) < graceSeconds) continue
    let ratio = LONG_STALL_CHANCE * Math.exp(-totals[ownColumn])
    for (let i = 0; i < priors.length; i++) {
      if (priors[i] > 0) ratio += scale * priors[i] * Math.exp(totals[i] - totals[ownColumn])
    }
    if (ratio < RULED_OUT_RATIO) break
    odds.unrefuted += share * Math.min(1, ratio)
    odds.suspected += share * Math.max(0, ratio - 1)
  }
  return odds
}
