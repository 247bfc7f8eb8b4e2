import { create } from 'zustand'
import type { Edit } from '../../core/labels/edit'
import { ask } from '../shell/bridge'
import { textOf } from '../shell/messages'

const RETRY_MS = 2000

interface Unsaved {
  studyId: string
  edit: Edit
}

interface Saving {
  /** An edit leaves this list only when the library says that it is on disk. */
  unsaved: readonly Unsaved[]
  failure: string | null
  /** Of all the edits made in this window. */
  count: number
}

export const useSaving = create<Saving>(() => ({ unsaved: [], failure: null, count: 0 }))

export function unsavedEdits(studyId: string): Edit[] {
  return useSaving
    .getState()
    .unsaved.flatMap((item) => (item.studyId === studyId ? [item.edit] : []))
}

async function send(studyId: string, edits: Edit[]): Promise<void> {
  try {
    await ask('saveEdits', studyId, edits)
    useSaving.setState(({ unsaved, failure }) => {
      const left = unsaved.filter(({ edit }) => !edits.includes(edit))
      return { unsaved: left, failure: left.length > 0 ? failure : null }
    })
  } catch (error) {
    useSaving.setState({ failure: textOf(error) })
    retryLater()
  }
}

async function sendUnsaved(): Promise<void> {
  const studyIds = new Set(useSaving.getState().unsaved.map((item) => item.studyId))
  await Promise.all([...studyIds].map((studyId) => send(studyId, unsavedEdits(studyId))))
}

let retry: number | undefined

function retryLater(): void {
  clearTimeout(retry)
  retry = window.setTimeout(() => void sendUnsaved(), RETRY_MS)
}

export function save(studyId: string, edit: Edit): void {
  useSaving.setState(({ unsaved, count }) => ({
    unsaved: [...unsaved, { studyId, edit }],
    count: count + 1,
  }))
  // After a failure the earlier edits go along, so that none reaches the disk ahead of its turn.
  void send(studyId, useSaving.getState().failure === null ? [edit] : unsavedEdits(studyId))
}

/** After the page has died, takes up the edits that the library had not been able to save. */
export async function resumeSaving(): Promise<void> {
  const held = await ask('readHeldEdits')
  useSaving.setState(({ unsaved }) => ({ unsaved: [...held, ...unsaved] }))
  await sendUnsaved()
}

window.addEventListener('beforeunload', (event) => {
  if (useSaving.getState().failure !== null) event.preventDefault()
})
