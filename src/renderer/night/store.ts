import { create } from 'zustand'
import type { Disagreement } from '../../core/analysis/disagreements'
import type { Ledger, LedgerEpisode, Verdict } from '../../core/labels/ledger'
import type { ScoredEvent, StageInterval } from '../../core/model/psg'
import type { Blindness } from '../../core/model/settings'
import type { Study } from '../../core/model/study'
import type { NightClock } from '../../core/night/night-clock'
import type { Doubt } from '../../core/review/doubt'
import type { ShownSuggestion } from '../../core/review/with-model'
import type { EpisodePrediction, ModelProposals } from '../../core/sets/trained'

export type Screen = 'workbench' | 'sheet' | 'sync' | 'agreement' | 'report' | 'details'

export interface Advice {
  suggestion: ShownSuggestion
  doubt: Doubt
  prediction: EpisodePrediction | null
}

/** Episodes that are gone through in an order of their own, and not the night's. */
export interface Route {
  kind: 'queue' | 'spot_check' | 'disputes' | 'cell' | 'sheet'
  title: string
  ids: readonly string[]
  /** Of the last one visited. */
  index: number
}

/** The open night. Its ledger changes in place, and each change makes a new `Night`. */
export interface Night {
  study: Study
  clock: NightClock
  /** On the audio axis, like `stages` and `disagreements`. */
  events: ScoredEvent[]
  stages: StageInterval[]
  disagreements: Disagreement[]
  rater: string | null
  blindness: Blindness
  ledger: Ledger
  /** The episodes that have a class, of those whose labels this rater may see. */
  decided: ReadonlySet<string>
  /** Of the model that was applied to the night. Null for a blind rater. */
  modelProposals: ModelProposals | null
  /** Empty for a blind rater. */
  advice: ReadonlyMap<string, Advice>
  /** The doubtful proposals, the most doubtful first, decided or not. */
  doubtful: readonly string[]
  screen: Screen
  currentId: string | null
  route: Route | null
  /** The spot check's sample. It only grows, so that a bad result cannot be drawn away. */
  spotChecked: readonly string[]
}

const useStore = create<{ night: Night | null }>(() => ({ night: null }))

export function nightIfOpen(): Night | null {
  return useStore.getState().night
}

export function useNightIfOpen<T>(select: (night: Night | null) => T): T {
  return useStore(({ night }) => select(night))
}

/** For what can only run while a night is open. */
export function night(): Night {
  const open = nightIfOpen()
  if (!open) throw new Error('No night is open.')
  return open
}

/** React asks once more as the night closes, and sets aside what that throws. */
export function useNight<T = Night>(select: (night: Night) => T = (whole) => whole as T): T {
  return useStore(() => select(night()))
}

export function setNight(night: Night | null): void {
  useStore.setState({ night })
}

export function updateNight(update: Partial<Night>): void {
  setNight({ ...night(), ...update })
}

export function onNightChange(listener: (night: Night | null, before: Night | null) => void): void {
  useStore.subscribe((state, before) => listener(state.night, before.night))
}

export function isOn(...screens: Screen[]): boolean {
  const open = nightIfOpen()
  return open !== null && screens.includes(open.screen)
}

export function currentEpisode({ ledger, currentId }: Night = night()): LedgerEpisode | undefined {
  return currentId === null ? undefined : ledger.episode(currentId)
}

/** The adjudication, else the rater's own class, else another rater's. */
export function shownLabel({ ledger, rater }: Night, id: string): Verdict | undefined {
  return (
    ledger.adjudication(id) ??
    ledger.opinions(id).find((label) => label.rater === rater) ??
    ledger.verdict(id)
  )
}

/** The other screens would show a blind rater proposals, labels or the PSG. */
export function screensFor({ blindness }: Pick<Night, 'blindness'>): Screen[] {
  if (blindness === 'none') return ['workbench', 'sheet', 'sync', 'agreement', 'report', 'details']
  return blindness === 'labels' ? ['workbench', 'sync', 'details'] : ['workbench', 'details']
}
