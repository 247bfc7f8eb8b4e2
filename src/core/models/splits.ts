import { Random } from '../dsp/random'
import { median } from '../dsp/statistics'
import { UserError } from '../errors'
import { groupBy, shuffled } from '../learn/rows'
import { counted } from '../words'
import { MAX_PATIENTS_LEFT_OUT, SCHEMES, type Scheme } from './evaluation'
import type { Example } from './example'
import { contextValue, SOUND_FEATURE_NAMES } from './feature-names'
import { allBut, byPatient, patientFolds, stretchFolds } from './folds'

export interface Split {
  trained: Example[]
  tested: Example[]
}

const PATIENTS_NEEDED: Record<Scheme, number> = {
  'leave-one-patient-out': 2,
  'grouped-folds': 2,
  'same-patient': 1,
  'two-others': 3,
  everyone: 1,
  'noisy-nights': 3,
}

export function checkPatientCount(scheme: Scheme, count: number): void {
  const needed = PATIENTS_NEEDED[scheme]
  if (count >= needed) return
  const name = SCHEMES.find(({ id }) => id === scheme)?.name ?? scheme
  throw new UserError(
    `"${name}" needs at least ${counted(needed, 'patient')}, and the set has ${count}. Add examples of ${needed - count} more.`,
  )
}

const PEAK_OVER_QUIET = SOUND_FEATURE_NAMES.indexOf('peak_over_p10_db')

/** A clip has no night around it, so its own quietest frames stand for the noise. */
function snrDbOf({ features: { context, sound } }: Example): number {
  return context ? contextValue(context, 'snr_db') : sound[PEAK_OVER_QUIET]
}

function noisierHalf(examples: readonly Example[]): Example[] {
  const nights = [...groupBy(examples, ({ night, patient }) => night ?? patient).values()]
    .map((own) => ({ own, snrDb: median(own.map(snrDbOf)) }))
    .sort((a, b) => a.snrDb - b.snrDb)
  return nights.slice(0, Math.ceil(nights.length / 2)).flatMap(({ own }) => own)
}

/** As in the thesis, the two are chosen for having the classes; among equals, by chance. */
function twoPatients(examples: readonly Example[], random: Random): Example[] {
  const classesIn = (own: Example[]): Set<string> => new Set(own.map((example) => example.class))
  const [first, ...rest] = shuffled(byPatient(examples), random).sort(
    (a, b) => classesIn(b).size - classesIn(a).size,
  )
  const together = rest.map((own) => [...first, ...own])
  return together.sort((a, b) => classesIn(b).size - classesIn(a).size).at(0) ?? first
}

/** Every example is tested once. The examples are `inOrder`. */
export function splitsOf(
  examples: readonly Example[],
  scheme: Scheme,
  foldCount: number,
  seed: number,
): Split[] {
  const random = new Random(seed, 1)
  const patients = byPatient(examples)
  checkPatientCount(scheme, patients.length)
  const against = (
    folds: Example[][],
    choose: (others: Example[]) => Example[] = (others) => others,
  ): Split[] => folds.map((tested) => ({ trained: choose(allBut(examples, tested)), tested }))
  const grouped = (): Example[][] => patientFolds(examples, foldCount, random)
  const eachOrGrouped = (): Example[][] =>
    patients.length > MAX_PATIENTS_LEFT_OUT ? grouped() : patients

  switch (scheme) {
    case 'leave-one-patient-out':
      return against(patients)
    case 'grouped-folds':
      return against(grouped())
    case 'same-patient':
      return patients.flatMap((own) =>
        stretchFolds(own, 2).map((tested) => ({ trained: allBut(own, tested), tested })),
      )
    case 'two-others':
      return against(eachOrGrouped(), (others) => twoPatients(others, random))
    case 'everyone':
      return against(stretchFolds(examples, foldCount))
    case 'noisy-nights':
      return against(eachOrGrouped(), noisierHalf)
  }
}
