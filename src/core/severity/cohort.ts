import { counted } from '../words'
import { SEVERITIES, bySeverity } from './classes'
import type { CohortNight, NightKind, SeverityCohort } from './types'

/** With one left out to be tested, and one to choose features by, three are left to learn from. */
const PATIENTS_NEEDED = 5

export function kindOf({ synthetic }: { synthetic: boolean }): NightKind {
  return synthetic ? 'synthetic' : 'real'
}

/** Sets the nights of the other kind aside, and counts the patients that are left in each class. */
export function cohortOf(all: readonly CohortNight[], asked?: NightKind): SeverityCohort {
  const isAllSynthetic = all.length > 0 && all.every(({ synthetic }) => synthetic)
  const kind = asked ?? (isAllSynthetic ? 'synthetic' : 'real')
  const nights = all.map((night) =>
    kindOf(night) === kind
      ? night
      : { ...night, reason: `It is ${kindOf(night)}, and this model learns from ${kind} nights.` },
  )
  const patients = bySeverity((severity) => {
    const usable = nights.filter((night) => night.reason === null && night.severity === severity)
    return new Set(usable.map(({ patient }) => patient)).size
  })
  const missing = SEVERITIES.filter((severity) => patients[severity] < PATIENTS_NEEDED).map(
    (severity) => `${PATIENTS_NEEDED - patients[severity]} more ${severity}`,
  )
  const leftOut = nights.filter(({ reason }) => reason !== null).length
  const refusal =
    `There are too few ${kind} nights to train on. Each class needs scored nights of ` +
    `${PATIENTS_NEEDED} different patients: import ${missing.join(', ')}.` +
    (leftOut > 0 ? ` ${counted(leftOut, 'night')} in the library cannot be used.` : '')
  return {
    kind,
    nights,
    patients,
    patientsNeeded: PATIENTS_NEEDED,
    refusal: missing.length > 0 ? refusal : null,
  }
}
