import { wilsonInterval } from '../review/spot-check'
import { SEVERITIES, screensPositive, type Severity } from './classes'
import type { SeverityScores, Share } from './types'

function shareOf(hits: readonly boolean[]): Share {
  const count = hits.filter(Boolean).length
  return {
    count,
    of: hits.length,
    value: count / hits.length,
    interval: wilsonInterval(count, hits.length),
  }
}

/** The screen is read off the four classes, as the paper reads it. */
export function scoresOf(
  truths: readonly Severity[],
  estimates: readonly Severity[],
): SeverityScores {
  const screened = truths.map(
    (truth, i) => screensPositive(truth) === screensPositive(estimates[i]),
  )
  return {
    confusion: SEVERITIES.map((truth) =>
      SEVERITIES.map(
        (estimate) =>
          truths.filter((given, i) => given === truth && estimates[i] === estimate).length,
      ),
    ),
    accuracy: shareOf(truths.map((truth, i) => truth === estimates[i])),
    screen: {
      sensitivity: shareOf(screened.filter((_, i) => screensPositive(truths[i]))),
      specificity: shareOf(screened.filter((_, i) => !screensPositive(truths[i]))),
      accuracy: shareOf(screened),
    },
  }
}
