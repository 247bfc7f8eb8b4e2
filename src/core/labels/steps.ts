import type { Edit } from './edit'

/** Something that a rater did. An undo takes it out of force, and so touches no one else's work. */
export interface Step {
  edit: Edit
  isUndone: boolean
  /** Of the edit itself, or of its latest undo or redo. */
  lastId: string
}

export function listIn<K, V>(lists: Map<K, V[]>, key: K): V[] {
  const list = lists.get(key) ?? []
  lists.set(key, list)
  return list
}

/** Each rater's undo and redo, as the edits give them. */
export class Steps {
  private readonly byEditId = new Map<string, Step>()
  private readonly done = new Map<string, Step[]>()
  private readonly undone = new Map<string, Step[]>()

  /** Edits come in order. Gives the step that this one begins, undoes or redoes. */
  add(edit: Edit): Step {
    const known = edit.reverts === null ? undefined : this.byEditId.get(edit.reverts)
    const step = known ?? { edit, isUndone: false, lastId: edit.id }
    const done = listIn(this.done, step.edit.rater)
    const undone = listIn(this.undone, step.edit.rater)
    if (known) {
      // After a merge, the same rater may have taken one step back on two workstations.
      const from = step.isUndone ? undone : done
      const index = from.lastIndexOf(step)
      if (index !== -1) from.splice(index, 1)
      step.isUndone = edit.action === 'undo'
      step.lastId = edit.id
    } else undone.length = 0
    this.byEditId.set(edit.id, step)
    // What is hidden from a blind rater arrives empty, and must not be undone unseen.
    const isHidden = step.edit.labels.length + step.edit.bounds.length === 0
    if (!isHidden) (step.isUndone ? undone : done).push(step)
    return step
  }

  lastDone(rater: string): Step | undefined {
    return this.done.get(rater)?.at(-1)
  }

  lastUndone(rater: string): Step | undefined {
    return this.undone.get(rater)?.at(-1)
  }
}
