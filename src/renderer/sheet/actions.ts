import { clamp } from '../../core/dsp/statistics'
import { counted } from '../../core/words'
import { acceptProposals } from '../night/labelling'
import { goToEpisode, step, type Direction } from '../night/navigate'
import { showScreen } from '../night/open'
import { isOn, night } from '../night/store'
import type { ActionGroup } from '../shell/actions'
import { tell } from '../shell/messages'
import { byProposedClass, pageOf, showSheet, useSheet } from './sheet'

function turnPage(direction: Direction): void {
  const { columns, rows } = useSheet.getState()
  const ids = night().route?.ids ?? []
  const id = ids[
    Math.max(0, pageOf(night(), useSheet.getState()).first + direction * columns * rows)
  ] as string | undefined
  if (id) goToEpisode(id, false)
}

function turnClass(direction: Direction): void {
  const classIds = [...byProposedClass(night().advice).keys()]
  showSheet({
    classId:
      classIds[
        clamp(
          classIds.indexOf(useSheet.getState().classId ?? '') + direction,
          0,
          classIds.length - 1,
        )
      ],
  })
}

function acceptPage(): void {
  const { decided, ledger } = night()
  const ids = pageOf(night(), useSheet.getState()).ids.filter(
    (id) => !decided.has(id) && ledger.episode(id),
  )
  if (acceptProposals(ids, true)) tell(`Accepted ${counted(ids.length, 'proposal')}, in bulk.`)
  turnPage(1)
}

export const SHEET_ACTIONS: ActionGroup = {
  menu: 'Go',
  title: 'Contact sheet',
  when: () => isOn('sheet'),
  actions: () => [
    {
      id: 'sheet-right',
      name: 'Next sound',
      keys: ['ArrowRight'],
      repeats: true,
      run: () => step(1),
    },
    {
      id: 'sheet-left',
      name: 'Previous sound',
      keys: ['ArrowLeft'],
      repeats: true,
      run: () => step(-1),
    },
    {
      id: 'sheet-down',
      name: 'A row down',
      keys: ['ArrowDown'],
      repeats: true,
      run: () => step(useSheet.getState().columns),
    },
    {
      id: 'sheet-up',
      name: 'A row up',
      keys: ['ArrowUp'],
      repeats: true,
      run: () => step(-useSheet.getState().columns),
    },
    { id: 'sheet-forward', name: 'Next page', keys: ['PageDown'], run: () => turnPage(1) },
    { id: 'sheet-back', name: 'Previous page', keys: ['PageUp'], run: () => turnPage(-1) },
    {
      id: 'sheet-next-class',
      name: 'Next class',
      keys: ['Shift+ArrowRight'],
      run: () => turnClass(1),
    },
    {
      id: 'sheet-previous-class',
      name: 'Previous class',
      keys: ['Shift+ArrowLeft'],
      run: () => turnClass(-1),
    },
    {
      id: 'sheet-accept',
      name: 'Accept the rest of this page',
      keys: ['Shift+Enter'],
      run: acceptPage,
    },
    {
      id: 'sheet-open',
      name: 'See it in the Workbench',
      keys: ['W'],
      run: () => showScreen('workbench'),
    },
  ],
}
