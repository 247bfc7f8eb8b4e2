import { create } from 'zustand'
import type { Blindness } from '../../core/model/settings'
import { useSettings } from './settings'

/** The screens of the whole library, which show while no night is open. */
export const SECTION_NAMES = {
  studies: 'Studies',
  sets: 'Sets',
  models: 'Models',
  cohort: 'Cohort',
  severity: 'Severity',
  storage: 'Storage',
}

export type Section = keyof typeof SECTION_NAMES

export const useSection = create<{ section: Section }>(() => ({ section: 'studies' }))

/** The others would show a blind rater labels and scores. */
export function sectionsFor(blindness: Blindness): Section[] {
  return blindness === 'none' ? (Object.keys(SECTION_NAMES) as Section[]) : ['studies']
}

export function useShownSection(): Section {
  const { section } = useSection()
  return useSettings(({ blindness }) =>
    sectionsFor(blindness).includes(section) ? section : 'studies',
  )
}
