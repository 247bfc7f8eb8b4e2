import { sum } from '../dsp/statistics'
import { groupBy } from '../learn/rows'
import type { EventScore } from './evaluation'
import { byPatient } from './folds'
import { estimate } from './metrics'

/** About one breath: an alarm on the next gasp still finds the apnea. */
const REACH_SECONDS = 3

export interface TimedOutcome {
  patient: string
  night: string
  start: number
  class: string
  predicted: string
}

function startsOf(outcomes: readonly TimedOutcome[], key: 'class' | 'predicted'): number[] {
  return outcomes
    .filter((outcome) => outcome[key] === 'post_apnea')
    .map(({ start }) => start)
    .sort((a, b) => a - b)
}

/** One to one, so a second alarm on one event is a false one. */
function hitsIn(night: readonly TimedOutcome[]): number {
  const alarms = startsOf(night, 'predicted')
  let next = 0
  return startsOf(night, 'class').filter((start) => {
    while (alarms[next] < start - REACH_SECONDS) next++
    const isHit = alarms[next] <= start + REACH_SECONDS
    if (isHit) next++
    return isHit
  }).length
}

export function postApneaEvents(outcomes: readonly TimedOutcome[]): EventScore | null {
  const patients = byPatient(outcomes).map((own) => ({
    hits: sum([...groupBy(own, ({ night }) => night).values()].map(hitsIn)),
    events: startsOf(own, 'class').length,
    alarms: startsOf(own, 'predicted').length,
  }))
  const [hits, events, alarms] = (['hits', 'events', 'alarms'] as const).map((key) =>
    sum(patients.map((patient) => patient[key])),
  )
  if (events + alarms === 0) return null
  return {
    hits,
    misses: events - hits,
    falseAlarms: alarms - hits,
    sensitivity: estimate(patients.map((own) => [own.hits, own.events])),
    precision: estimate(patients.map((own) => [own.hits, own.alarms])),
  }
}
