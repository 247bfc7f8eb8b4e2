// The service's own copy of the edits that it could not save, in case the page dies with its copy.
import type { Edit } from '../core/labels/edit'

interface Held {
  studyId: string
  edit: Edit
}

const held = new Map<string, Held>()

export function noteSave(studyId: string, edits: readonly Edit[], isSaved: boolean): void {
  for (const edit of edits) {
    if (isSaved) held.delete(edit.id)
    else held.set(edit.id, { studyId, edit })
  }
}

export function heldEdits(): Held[] {
  return [...held.values()]
}
