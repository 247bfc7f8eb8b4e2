import { indexOfMax } from '../dsp/statistics'
import { BLOCK_SECONDS, type ScoreTable } from './score-table'
import { WRONG_SECONDS, type Piece } from './timing'

/** The score that a piece must earn. About the log of the number of offsets and starts tried. */
export const PIECE_COST = 18

/** Well above any score that one night's sound reaches on another night's PSG. */
export const MIN_SCORE = 40

/** The best account of the night up to some block: its last piece, and the account before that. */
interface Account {
  score: number
  piece: Piece | null
  before: Account | null
}

/** Chance makes weak pieces where nothing matches. Those that no stall could lead to are dropped. */
function withoutStrays(table: ScoreTable, pieces: readonly Piece[]): Piece[] {
  const sure = pieces.filter(
    (piece) => table.totals(piece)[table.columnOf(piece.offset)] >= MIN_SCORE,
  )
  const stepsBack = (piece: Piece, other: Piece): boolean =>
    Math.sign(other.start - piece.start) * (piece.offset - other.offset) > WRONG_SECONDS
  return pieces.filter(
    (piece) => sure.includes(piece) || !sure.some((other) => stepsBack(piece, other)),
  )
}

/** The pieces whose scores, less a cost for each, add up to the most (Viterbi's algorithm). */
export function tracePieces(table: ScoreTable): Piece[] {
  const { offsets, blockCount } = table
  const accounts: Account[] = [{ score: 0, piece: null, before: null }]
  // For each column, the best account that ends in a piece there, and that piece's first block.
  const scores = new Float32Array(offsets.length).fill(-Infinity)
  const firstBlocks = new Int32Array(offsets.length)

  for (let block = 0; block < blockCount; block++) {
    const fresh = accounts[block].score - PIECE_COST
    for (let column = 0; column < offsets.length; column++) {
      if (scores[column] > fresh) continue
      scores[column] = fresh
      firstBlocks[column] = block
    }
    table.addTo(scores, block)
    const best = indexOfMax(scores)
    const first = firstBlocks[best]
    const [start, end] = [first * BLOCK_SECONDS, (block + 1) * BLOCK_SECONDS]
    accounts.push(
      scores[best] > accounts[block].score
        ? {
            score: scores[best],
            piece: { start, end, offset: offsets[best] },
            before: accounts[first],
          }
        : accounts[block],
    )
  }

  const pieces: Piece[] = []
  for (let at: Account | null = accounts[blockCount]; at?.piece; at = at.before) {
    pieces.unshift(at.piece)
  }
  return withoutStrays(table, pieces)
}
