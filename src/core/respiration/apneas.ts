import { closing } from '../dsp/running'
import { inSeconds, runsWhere } from '../dsp/runs'
import { quantile } from '../dsp/statistics'
import { MAX_APNEA_SECONDS, MIN_APNEA_SECONDS } from '../model/sound-analysis'
import { duration, touching, type Interval } from '../time/interval'
import { REACH_SECONDS, type Excursion } from './excursion'
import { FLOW_RATE_HZ } from './flow'

/**
 * The share of the flanking breaths under which the flow has stopped. A minute or two
 * between sighs is more often calm breathing, so a long pause must be far deeper than a short one.
 */
const SCALES = [
  { seconds: 40, share: 0.2 },
  { seconds: MAX_APNEA_SECONDS, share: 0.06 },
]

/** Against a closed airway air still puffs out, so the direction that fell further counts extra. */
const ONE_WAY_WEIGHT = 1 / 3

/** Breathing is back when the flow has doubled. Less than that does not part two apneas. */
const RESUMPTION_FLOW = 2

/** A run of windows also takes in the feet of the breaths on its two sides. */
const MIN_STOP_SECONDS = MIN_APNEA_SECONDS + 1

/** The flow within an apnea is that of its stillest quarter. */
const STILL_SHARE = 0.25

/** Apneas come in series: among clear ones, a pause may keep this multiple of the limit. */
const SERIES = { flow: 1.5, withinSeconds: 120, clearApneas: 2 }

/** The flow at each moment, where 1 is the limit of an apnea. */
function relativeFlow({ up, down, whole }: Excursion, oneWayWeight: number): Float32Array {
  const relative = new Float32Array(whole.length).fill(Infinity)
  for (const { seconds, share } of SCALES) {
    // A closing gives the lower of the two flanks, so a change of gain is no drop.
    const [upLeft, downLeft, wholeLeft] = [up, down, whole].map((size) => {
      const flanks = closing(size, (seconds * FLOW_RATE_HZ) / 2)
      return size.map((value, i) => (flanks[i] > 0 ? value / flanks[i] : 1))
    })
    wholeLeft.forEach((bothWays, i) => {
      const oneWay = Math.min(upLeft[i], downLeft[i])
      const left = bothWays ** (1 - oneWayWeight) * oneWay ** oneWayWeight
      relative[i] = Math.min(relative[i], left / share)
    })
  }
  return relative
}

/** All the time that a run of windows covers. */
function spanOf(run: Interval): Interval {
  const { start, end } = inSeconds(run, FLOW_RATE_HZ)
  return { start: start - REACH_SECONDS, end: end + REACH_SECONDS }
}

function runsUnder(relative: Float32Array, limit: number): Interval[] {
  return runsWhere(relative.length, (i) => relative[i] < limit)
}

function stopsUnder(relative: Float32Array, limit: number): Interval[] {
  return runsUnder(relative, limit).filter((run) => duration(spanOf(run)) >= MIN_STOP_SECONDS)
}

/** Runs of windows, with breathing on both sides, that hold an apnea's length under `limit`. */
function pausesUnder(relative: Float32Array, limit: number): Interval[] {
  const stops = stopsUnder(relative, limit)
  return runsUnder(relative, limit * RESUMPTION_FLOW).filter(
    (run) => run.start > 0 && run.end < relative.length && touching(stops, run).length > 0,
  )
}

/** Leaves out the waning breaths before an apnea, and the rise of the first one after it. */
function withoutSlopes(relative: Float32Array, run: Interval): Interval {
  let { start, end } = run
  const still = quantile(relative.subarray(start, end), STILL_SHARE)
  const border = Math.max(1, RESUMPTION_FLOW * still)
  while (relative[start] > border) start++
  while (relative[end - 1] > border) end--
  return { start, end }
}

/** Where the flow stops for 10 s or more, wherever the borders of the epochs fall. */
export function findPauses(excursion: Excursion): Interval[] {
  const relative = relativeFlow(excursion, ONE_WAY_WEIGHT)
  // Half a breath is flow in one direction too, so length and borders go by the flow in both.
  const bothWays = relativeFlow(excursion, 0)
  const longEnough = stopsUnder(bothWays, RESUMPTION_FLOW)
  const clear = pausesUnder(relative, 1)
  const reach = SERIES.withinSeconds * FLOW_RATE_HZ
  const spans = pausesUnder(relative, SERIES.flow)
    .filter(
      (run) =>
        touching(clear, run).length > 0 ||
        touching(clear, { start: run.start - reach, end: run.start + reach }).length >=
          SERIES.clearApneas,
    )
    .filter((run) => touching(longEnough, run).length > 0)
    .map((run) => spanOf(withoutSlopes(bothWays, run)))
  // Windows that reach the two sides of one small breath overlap.
  return spans
    .map(({ start, end }, i) => ({
      start: Math.max(start, i > 0 ? spans[i - 1].end : 0),
      end: Math.min(end, relative.length / FLOW_RATE_HZ),
    }))
    .filter((span) => duration(span) >= MIN_APNEA_SECONDS && duration(span) <= MAX_APNEA_SECONDS)
}
