import { create } from 'zustand'
import { DEFAULT_QUERY, type SetQuery } from '../../core/sets/query'
import type { SetSummary } from '../../core/sets/set'
import type { SetProjection } from '../../core/sets/trained'
import { ask } from '../shell/bridge'

interface Sets {
  sets: SetSummary[] | null
  /** Null while a new set is being chosen. */
  shownId: string | null
  query: SetQuery
  name: string
  /** The last one made. It is kept, so that the plot is there on coming back from the Workbench. */
  explored: { setId: string; projection: SetProjection } | null
}

export const useSets = create<Sets>(() => ({
  sets: null,
  shownId: null,
  query: DEFAULT_QUERY,
  name: '',
  explored: null,
}))

export async function refreshSets(shownId = useSets.getState().shownId): Promise<void> {
  useSets.setState({ sets: await ask('listSets'), shownId })
}
