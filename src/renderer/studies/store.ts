import { create } from 'zustand'
import type { StudySummary } from '../../core/model/study'
import { readStudies } from '../shell/read-studies'

/** Null until the library has answered. */
export const useStudies = create<{ studies: StudySummary[] | null }>(() => ({ studies: null }))

export async function refreshStudies(): Promise<void> {
  useStudies.setState({ studies: await readStudies() })
}
