import type { Stage, StageInterval } from '../../model/psg'
import { byStart, duration, overlap, touching } from '../../time/interval'
import type { Named } from './assemble'
import { stageNamed } from './names'
import { badValue } from './values'

export const EPOCH_SECONDS = 30

/** Rechtschaffen and Kales, as Compumedics and most others number them. */
export const CODES_WITH_REM_5: readonly Stage[] = ['W', 'N1', 'N2', 'N3', 'N3', 'REM']
export const CODES_WITH_REM_4: readonly Stage[] = ['W', 'N1', 'N2', 'N3', 'REM']

/** A whole number beyond the list marks movement, an artefact or a loose lead. */
export function stageOfCode(code: string, codes: readonly Stage[]): Stage | null {
  const digits = /^(-?\d+)([.,]0+)?$/.exec(code)
  return digits ? (codes[Number(digits[1])] ?? 'unscored') : null
}

/** For a file that holds nothing but codes. */
export function epochEntry(place: string, code: string, codes: readonly Stage[]): Named {
  const meaning = stageOfCode(code, codes) ?? stageNamed(code)
  if (meaning === null) throw badValue(place, 'the stage', code, "a stage's code")
  return { place, label: code, meaning }
}

export interface Hypnogram {
  /** Ordered and disjoint. */
  stages: StageInterval[]
  /** For how long two different stages were given at once. */
  disputedSeconds: number
}

/** Less than this is a matter of rounding. */
const SLIVER_SECONDS = 1

function isDispute(a: StageInterval, b: StageInterval): boolean {
  const differ = a.stage !== b.stage && a.stage !== 'unscored' && b.stage !== 'unscored'
  return differ && overlap(a, b) > SLIVER_SECONDS
}

/** Where two stages overlap, the later one takes over from its start. */
export function disjointStages(stages: readonly StageInterval[]): Hypnogram {
  const kept: StageInterval[] = []
  let disputedSeconds = 0
  for (const next of stages.toSorted(byStart)) {
    const last = kept.pop()
    if (last && isDispute(last, next)) disputedSeconds += overlap(last, next)
    if (last && last.start < next.start) kept.push({ ...last, end: Math.min(last.end, next.start) })
    kept.push(next)
  }
  return { stages: kept, disputedSeconds }
}

/** Fills the holes of one hypnogram from another. */
export function filledFrom(first: Hypnogram, second: readonly StageInterval[]): Hypnogram {
  const added: StageInterval[] = []
  let { disputedSeconds } = first
  for (const stage of second) {
    const covers = touching(first.stages, stage)
    let start = stage.start
    for (const cover of covers) {
      if (isDispute(cover, stage)) disputedSeconds += overlap(cover, stage)
      added.push({ ...stage, start, end: cover.start })
      start = cover.end
    }
    added.push({ ...stage, start })
  }
  const parts = added.filter((part) => duration(part) > SLIVER_SECONDS)
  return { stages: [...first.stages, ...parts].sort(byStart), disputedSeconds }
}
