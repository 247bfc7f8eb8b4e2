import { slowed, type CurvePair } from './curve'
import type { EvidenceKind } from './evidence'
import { refit } from './fit'
import { ScoreTable } from './score-table'
import { findPlaces } from './search'
import { MAX_DRIFT, type Piece, type Timing } from './timing'
import { tracePieces } from './trace'

/** Just enough to tell one breath from the next, and then to tell where in it a sound lies. */
const SEARCH_RATE_HZ = 2
const TRACE_RATE_HZ = 4

/** How far around each promising place every offset is scored. */
const BAND_SECONDS = 180

const FIT_REACH_SECONDS = 1.5

/** A stall biases the first guess at the drift, and the drift in turn hides small stalls. */
const MAX_ROUNDS = 2

export interface Alignment extends Timing {
  /** The curves at the rate that the table was made from. */
  traced: CurvePair
  table: ScoreTable
  /** The best single offset, for when no piece was good enough. */
  guess: number
}

/** A stretch that matched nothing splits a piece in two. With no step between, they are one. */
function joinLevel(pieces: readonly Piece[], toleranceSeconds: number): Piece[] {
  const joined: Piece[] = []
  for (const piece of pieces) {
    const last = joined.at(-1)
    if (last && Math.abs(piece.offset - last.offset) <= toleranceSeconds) last.end = piece.end
    else joined.push({ ...piece })
  }
  return joined
}

/** Where the sound fits best, whether or not that is well enough. Null if a curve is flat. */
export function align(curves: CurvePair, kind: EvidenceKind): Alignment | null {
  const seconds = curves.sound.length / curves.rateHz
  const searched = slowed(curves, SEARCH_RATE_HZ)
  const traced = slowed(curves, TRACE_RATE_HZ)
  const places = searched.sound.length > 0 ? findPlaces(searched, BAND_SECONDS) : []
  if (places.length === 0) return null

  const whole = { drift: 0, pieces: [{ start: 0, end: seconds, offset: places[0].offset }] }
  const rough = refit(searched, whole, MAX_DRIFT * seconds + FIT_REACH_SECONDS)
  let timing = refit(curves, rough, FIT_REACH_SECONDS)
  for (let round = 1; ; round++) {
    const { drift } = timing
    const bands = places.map(({ audio, offset }) => ({
      start: offset - drift * audio - BAND_SECONDS,
      end: offset - drift * audio + BAND_SECONDS,
    }))
    const table = new ScoreTable(traced, kind.weight, drift, bands)
    const guess = places[0].offset - drift * places[0].audio
    const pieces = tracePieces(table)
    if (pieces.length === 0) return { drift, pieces, traced, table, guess }

    timing = refit(curves, { drift, pieces }, FIT_REACH_SECONDS)
    const joined = joinLevel(timing.pieces, kind.toleranceSeconds / 2)
    if (joined.length < pieces.length) {
      timing = refit(curves, { drift: timing.drift, pieces: joined }, FIT_REACH_SECONDS)
    }
    const isSettled = Math.abs(timing.drift - drift) * seconds < 1 / TRACE_RATE_HZ
    if (isSettled || round === MAX_ROUNDS) return { ...timing, traced, table, guess }
  }
}
