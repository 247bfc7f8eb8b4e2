import { create } from 'zustand'
import { allClasses } from '../../core/model/classes'
import { goToEpisode } from '../night/navigate'
import { night, onNightChange, updateNight, type Night } from '../night/store'
import { useSettings } from '../shell/settings'

export type SheetOrder = 'oddest' | 'time'

interface Sheet {
  classId: string | null
  order: SheetOrder
  /** As many as fit on the screen. */
  columns: number
  rows: number
}

export const useSheet = create<Sheet>(() => ({
  classId: null,
  order: 'oddest',
  columns: 1,
  rows: 1,
}))

/** The ids of each proposed class, in the order of the night. */
export function byProposedClass(advice: Night['advice']): Map<string, string[]> {
  const groups = allClasses(useSettings.getState().labClasses).map(
    ({ id: classId }): [string, string[]] => [
      classId,
      [...advice].flatMap(([id, { suggestion }]) => (suggestion.class === classId ? [id] : [])),
    ],
  )
  return new Map(groups.filter(([, ids]) => ids.length > 0))
}

/** The sheet is a route, so that the keys that label work on it as they do in the Workbench. */
export function showSheet(
  update: Partial<Pick<Sheet, 'classId' | 'order'>> = {},
  atId?: string,
): void {
  const { advice, currentId } = night()
  const groups = byProposedClass(advice)
  const { classId: wanted, order } = { ...useSheet.getState(), ...update }
  const [classId, ids] = [...groups].find(([id]) => id === wanted) ??
    [...groups].at(0) ?? [null, []]
  const oddness = (id: string): number => advice.get(id)?.doubt.oddness ?? 0
  if (order === 'oddest') ids.sort((a, b) => oddness(b) - oddness(a))
  useSheet.setState({ classId, order })
  updateNight({ route: { kind: 'sheet', title: 'Contact sheet', ids, index: 0 }, currentId: null })
  // Back from a look at one sound in the Workbench, the sheet is where it was.
  const isReturning = Object.keys(update).length === 0 && classId === wanted
  const first = ids.find((id) => id === atId || (isReturning && id === currentId)) ?? ids.at(0)
  if (first) goToEpisode(first, false)
}

// An undo may go to a sound of another class. The sheet follows, so that no key labels it unseen.
onNightChange((open) => {
  const id = open?.currentId
  if (
    open?.screen !== 'sheet' ||
    open.route?.kind !== 'sheet' ||
    !id ||
    open.route.ids.includes(id)
  )
    return
  showSheet({ classId: open.advice.get(id)?.suggestion.class }, id)
})

export function pageOf(
  { route }: Pick<Night, 'route'>,
  { columns, rows }: Sheet,
): { first: number; ids: readonly string[] } {
  if (route?.kind !== 'sheet') return { first: 0, ids: [] }
  const first = route.index - (route.index % (columns * rows))
  return { first, ids: route.ids.slice(first, first + columns * rows) }
}
