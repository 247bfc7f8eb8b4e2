import { Correlator } from '../dsp/correlation'
import { runningMean } from '../dsp/running'
import { firstIndexWhere, joinNear, byStart, type Interval } from '../time/interval'
import { excerpt, fitOf, inSamples, type CurvePair } from './curve'

/** A few breaths, or one event. */
export const BLOCK_SECONDS = 20

/** Even at the true offset, a cough or a loose sensor spoils this share of the blocks. */
const SPOILT_SHARE = 0.15

/** Scores are kept in a byte each, which also limits what one block can claim. */
const STEPS_PER_NAT = 16
const MAX_STEPS = 127

/** Fits are rounded to levels of the same step, so that tables can stand in for exp and log. */
const FIT_LIMIT_STEPS = 20 * STEPS_PER_NAT
const LIKELIHOODS = Float64Array.from({ length: 2 * FIT_LIMIT_STEPS + 1 }, (_, level) =>
  Math.exp((level - FIT_LIMIT_STEPS) / STEPS_PER_NAT),
)
const NO_EVIDENCE = LIKELIHOODS.length

function levelOf(fit: number): number {
  const level = Math.floor(fit * STEPS_PER_NAT + FIT_LIMIT_STEPS + 0.5)
  return level < 0 ? 0 : level < NO_EVIDENCE ? level : NO_EVIDENCE - 1
}

/** Scales one block's likelihoods to a mean of 1. */
function scoresOf(levels: Uint16Array): Int8Array {
  let total = 0
  let count = 0
  for (let i = 0; i < levels.length; i++) {
    if (levels[i] === NO_EVIDENCE) continue
    total += LIKELIHOODS[levels[i]]
    count++
  }
  const scoreByLevel = new Int8Array(NO_EVIDENCE + 1)
  for (let level = 0; level < NO_EVIDENCE; level++) {
    const ratio = SPOILT_SHARE + ((1 - SPOILT_SHARE) * LIKELIHOODS[level] * count) / total
    scoreByLevel[level] = Math.min(MAX_STEPS, Math.round(Math.log(ratio) * STEPS_PER_NAT))
  }
  const scores = new Int8Array(levels.length)
  for (let i = 0; i < levels.length; i++) scores[i] = scoreByLevel[levels[i]]
  return scores
}

/**
 * How well each block of the sound fits at each offset: the log of its likelihood there over its
 * mean likelihood at all offsets. So a block of steady breathing, which fits in many places, says
 * little about any, a silent one says nothing, and a wrong offset loses as the blocks add up.
 */
export class ScoreTable {
  readonly blockCount: number
  /** Of each column, in rising order. As in a `Piece`, they leave out the drift. */
  readonly offsets: number[]
  private readonly rows: Int8Array[]

  constructor(
    curves: CurvePair,
    weight: number,
    readonly drift: number,
    offsetRanges: readonly Interval[],
  ) {
    const { rateHz, sound, psg } = curves
    const bands = joinNear(offsetRanges.toSorted(byStart), 1).map(({ start, end }) => ({
      firstLag: inSamples(start, rateHz),
      width: inSamples(end - start, rateHz),
    }))
    this.offsets = bands.flatMap(({ firstLag, width }) =>
      Array.from({ length: width }, (_, i) => (firstLag + i) / rateHz),
    )
    const length = inSamples(BLOCK_SECONDS, rateHz)
    this.blockCount = Math.ceil(sound.length / length)

    const psgPower = runningMean(
      psg.map((value) => value ** 2 || 0),
      length / 2,
    )
    const scale = weight / rateHz
    const levels = new Uint16Array(this.offsets.length)
    this.rows = Array.from({ length: this.blockCount }, (_, block) => {
      const pattern = excerpt(sound, block * length, length)
      const drifted = inSamples(drift * (block + 0.5) * BLOCK_SECONDS, rateHz)
      let column = 0
      for (const { firstLag, width } of bands) {
        const first = block * length + firstLag + drifted
        const slid = new Correlator(excerpt(psg, first, width + length - 1)).slide(pattern)
        for (let i = 0; i < width; i++) {
          const middle = first + i + length / 2
          const isKnown = middle >= 0 && middle < psg.length && !Number.isNaN(psg[middle])
          levels[column++] = isKnown
            ? levelOf(fitOf(slid[i], psgPower[middle] * length) * scale)
            : NO_EVIDENCE
        }
      }
      return scoresOf(levels)
    })
  }

  score(block: number, column: number): number {
    return this.rows[block][column] / STEPS_PER_NAT
  }

  /** The column whose offset is nearest. */
  columnOf(offset: number): number {
    const { offsets } = this
    const above = Math.min(
      offsets.length - 1,
      firstIndexWhere(offsets, (own) => own >= offset),
    )
    return above > 0 && offset - offsets[above - 1] < offsets[above] - offset ? above - 1 : above
  }

  /** Adds one block's scores to a total for each column. */
  addTo(totals: Float32Array, block: number): void {
    const row = this.rows[block]
    for (let i = 0; i < row.length; i++) totals[i] += row[i] / STEPS_PER_NAT
  }

  /** For each column, the score of a stretch of the audio axis. */
  totals({ start, end }: Interval): Float32Array {
    const totals = new Float32Array(this.offsets.length)
    const last = Math.min(this.blockCount, Math.ceil(end / BLOCK_SECONDS))
    for (let block = Math.floor(start / BLOCK_SECONDS); block < last; block++) {
      this.addTo(totals, block)
    }
    return totals
  }
}
