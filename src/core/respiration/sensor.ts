import { closing, runningQuantile } from '../dsp/running'
import { inSeconds, runsWhere } from '../dsp/runs'
import { median, quantile } from '../dsp/statistics'
import { MAX_APNEA_SECONDS } from '../model/sound-analysis'
import { byStart, joinNear, type Interval } from '../time/interval'
import { REACH_SECONDS, type Excursion } from './excursion'
import { during, FLOW_RATE_HZ, type Flow } from './flow'

const LONGEST_APNEA = MAX_APNEA_SECONDS * FLOW_RATE_HZ

/** Falls among the breaths, even where apneas or a dead sensor take most of the time. */
const BREATH_SHARE = 0.8

/** A sensor that has slipped gives a tenth of the night's breaths. One that is off gives less. */
const DEAD_SHARE = 0.04

/** Three or four breaths. */
const LEAD_IN_SECONDS = 15

/** The gaps, and the stretches where the sensor shows no breathing for longer than any apnea. */
export function findUnreadable({ gaps }: Flow, { whole }: Excursion): Interval[] {
  const moving = whole.filter((size) => size > 0)
  const deadSize = moving.length > 0 ? DEAD_SHARE * quantile(moving, BREATH_SHARE) : 0
  // The closing finds the borders of a dead stretch. The quantile sees past the knocks within it.
  const bridged = closing(whole, LONGEST_APNEA / 2)
  const usual = runningQuantile(whole, 2 * LONGEST_APNEA, BREATH_SHARE)
  const seconds = whole.length / FLOW_RATE_HZ
  const dead = runsWhere(whole.length, (i) => Math.min(bridged[i], usual[i]) <= deadSize)
    .map((run) => inSeconds(run, FLOW_RATE_HZ))
    .map(({ start, end }) => ({
      start: Math.max(0, start - REACH_SECONDS),
      end: Math.min(seconds, end + REACH_SECONDS),
    }))
  return joinNear([...gaps, ...dead].sort(byStart))
}

/** An unplugged input rests at the end of its range, far outside the breaths that came before. */
export function isOffScale({ values }: Flow, pause: Interval): boolean {
  const end = Math.max(pause.start - REACH_SECONDS, REACH_SECONDS)
  const before = during(values, { start: end - LEAD_IN_SECONDS, end })
  const range = quantile(before, 1) - quantile(before, 0)
  return Math.abs(median(during(values, pause)) - median(before)) > 2 * range
}
