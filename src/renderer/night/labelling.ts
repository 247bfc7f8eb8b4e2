import { NO_LABEL, change, type Action, type Label, type LabelChange } from '../../core/labels/edit'
import { labelPart, type LedgerEpisode } from '../../core/labels/ledger'
import { contains, midpoint, overlap } from '../../core/time/interval'
import { counted } from '../../core/words'
import { tell } from '../shell/messages'
import { record } from './record'
import { moveOn } from './routes'
import { currentEpisode, night, shownLabel, updateNight, type Night } from './store'
import { reveal, view } from './view'

function isAdjudicating({ route, currentId }: Night): boolean {
  return route?.kind === 'disputes' && currentId !== null && route.ids.includes(currentId)
}

/** What a key acts on: the episodes of the selection, else the current one. */
export function targets(): LedgerEpisode[] {
  const { selection } = view()
  const current = currentEpisode()
  if (selection && night().screen === 'workbench') {
    return night().ledger.episodes.filter((episode) => contains(selection, midpoint(episode)))
  }
  return current ? [current] : []
}

/** The label that this rater's keys change. */
export function ownLabel(open: Night, id: string): Label {
  const { ledger, rater } = open
  return labelPart(
    isAdjudicating(open) && id === open.currentId
      ? ledger.adjudication(id)
      : ledger.labelBy(id, rater ?? ''),
  )
}

function relabel(
  action: Action,
  ids: readonly string[],
  update: (before: Label, id: string) => Partial<Label>,
): boolean {
  const open = night()
  const labels = ids.map((episodeId): LabelChange => {
    const before = ownLabel(open, episodeId)
    return {
      ...before,
      ...update(before, episodeId),
      episodeId,
      adjudication: isAdjudicating(open) && episodeId === open.currentId,
    }
  })
  return labels.length > 0 && record(change(action, { labels }))
}

/** A key never changes what is off the screen. It brings it into view, for the next key. */
export function isTargetInSight(): boolean {
  const { selection, range } = view()
  const target = selection ?? currentEpisode()
  if (!target || night().screen !== 'workbench' || overlap(target, range) > 0) return true
  reveal(target)
  tell('It was out of view, so nothing changed. Press the key again.')
  return false
}

function targetIds(): string[] {
  if (!isTargetInSight()) return []
  const ids = targets().map(({ id }) => id)
  if (ids.length === 0)
    tell(
      view().selection
        ? 'The selection holds no episode.'
        : 'No episode is chosen. Go to one with ← or →.',
    )
  return ids
}

/** A mark of “unsure” that was set ahead of the class holds for it. */
function wasMarkedUnsure(label: Label): boolean {
  return label.unsure && label.class === null
}

function moveOnFrom(ids: readonly string[]): void {
  updateNight({ currentId: ids[ids.length - 1] })
  moveOn()
  if (ids.length > 1) tell(`Labelled ${counted(ids.length, 'episode')}.`)
}

export function label(classId: string, unsure: boolean): void {
  const ids = targetIds()
  const given = {
    class: classId,
    origin: 'rater',
    bulk: ids.length > 1,
    blind: night().blindness !== 'none',
  } as const
  const action = isAdjudicating(night()) ? 'adjudicate' : 'label'
  if (relabel(action, ids, (before) => ({ ...given, unsure: unsure || wasMarkedUnsure(before) })))
    moveOnFrom(ids)
}

export function acceptProposals(ids: readonly string[], bulk: boolean): boolean {
  const { advice } = night()
  return relabel(bulk ? 'bulk_accept' : 'accept', ids, (before, id) => {
    const suggestion = advice.get(id)?.suggestion
    return {
      class: suggestion?.class ?? null,
      origin: suggestion?.origin ?? 'rater',
      unsure: wasMarkedUnsure(before),
      bulk,
      blind: false,
    }
  })
}

/** Takes what the episode shows: a colleague's class before the proposal. On the rater's own it only moves on. */
export function accept(): void {
  const open = night()
  const ids = targetIds()
  const undecided = ids.filter(
    (id) => ownLabel(open, id).class === null && (ids.length === 1 || !open.decided.has(id)),
  )
  if (ids.length === 0) return
  if (undecided.length === 0) return moveOnFrom(ids.slice(-1))
  if (isAdjudicating(open) || open.blindness !== 'none') return tell('Press the digit of a class.')
  const colleagues = shownLabel(open, undecided[0])
  if (colleagues) label(colleagues.class, false)
  else if (acceptProposals(undecided, ids.length > 1)) moveOnFrom(undecided)
}

export function toggleUnsure(): void {
  const ids = targetIds()
  const unsure = ids.some((id) => !ownLabel(night(), id).unsure)
  relabel('unsure', ids, () => ({ unsure }))
}

export function clearLabel(): void {
  const all = targetIds()
  const ids = all.filter((id) => {
    const own = ownLabel(night(), id)
    return own.class !== null || own.unsure
  })
  if (all.length > 0 && ids.length === 0) tell('You have no label here to clear.')
  relabel('clear', ids, ({ note }) => ({ ...NO_LABEL, note }))
}

export function setNote(id: string, note: string): void {
  if (note !== ownLabel(night(), id).note) relabel('note', [id], () => ({ note }))
}
