import { toInterval, toSampleRange, type SampleRange } from '../model/audio'
import type { Episode, EpisodeFeatures } from '../model/episode'
import type { DetectedEpisode } from '../model/study'
import { byStart, overlap, touching } from '../time/interval'
import { NO_LABEL, inEditOrder } from './edit'
import type { Action, Change, Edit, Label, LabelChange } from './edit'

/** An episode as it stands after the raters' edits. */
export interface LedgerEpisode extends Omit<Episode, 'features'> {
  id: string
  /** Those of the detected sound that it overlaps most. Null where the detector heard nothing. */
  features: EpisodeFeatures | null
}

export interface RecordedLabel extends LabelChange {
  rater: string
  atMs: number
}

/** A label that has a class. */
export interface Verdict extends RecordedLabel {
  class: string
}

/** An edit that can be taken back. */
export interface Reversible {
  /** What the rater did in the first place. */
  action: Action
  inverse: Change
}

/** No rater's name is empty. */
const ADJUDICATION = ''

function listIn<K, V>(lists: Map<K, V[]>, key: K): V[] {
  const list = lists.get(key) ?? []
  lists.set(key, list)
  return list
}

function hasClass(label: RecordedLabel | undefined): label is Verdict {
  return label !== undefined && label.class !== null
}

/** A night's episodes and labels: what the detector found, with every edit replayed over it. */
export class Ledger {
  private readonly present = new Map<string, LedgerEpisode>()
  private readonly labels = new Map<string, Map<string, RecordedLabel>>()
  private readonly histories = new Map<string, Edit[]>()
  private readonly undoStacks = new Map<string, Reversible[]>()
  private readonly redoStacks = new Map<string, Reversible[]>()
  private ordered: LedgerEpisode[] | null = null
  private lastMs = 0

  constructor(
    private readonly detected: readonly DetectedEpisode[],
    edits: readonly Edit[],
  ) {
    for (const episode of detected) this.present.set(episode.id, episode)
    for (const edit of edits.toSorted(inEditOrder)) this.apply(edit)
  }

  /** In order. The same array until an edit changes some bounds. */
  get episodes(): readonly LedgerEpisode[] {
    return (this.ordered ??= [...this.present.values()].sort(
      (a, b) => byStart(a, b) || (a.id < b.id ? -1 : 1),
    ))
  }

  episode(id: string): LedgerEpisode | undefined {
    return this.present.get(id)
  }

  /** The rater's own label, whoever else has labelled the episode. */
  labelBy(episodeId: string, rater: string): RecordedLabel | undefined {
    return this.labels.get(episodeId)?.get(rater)
  }

  /** Each rater's class, the oldest first. */
  opinions(episodeId: string): Verdict[] {
    const all = [...(this.labels.get(episodeId)?.values() ?? [])]
    return all.filter(hasClass).filter(({ adjudication }) => !adjudication)
  }

  adjudication(episodeId: string): Verdict | undefined {
    const label = this.labels.get(episodeId)?.get(ADJUDICATION)
    return hasClass(label) ? label : undefined
  }

  /** The night's answer: the adjudication, else the latest class that was heard on its own, else the latest. */
  verdict(episodeId: string): Verdict | undefined {
    const opinions = this.opinions(episodeId)
    return this.adjudication(episodeId) ?? opinions.findLast(({ bulk }) => !bulk) ?? opinions.at(-1)
  }

  history(episodeId: string): readonly Edit[] {
    return this.histories.get(episodeId) ?? []
  }

  nextUndo(rater: string): Reversible | undefined {
    return this.undoStacks.get(rater)?.at(-1)
  }

  nextRedo(rater: string): Reversible | undefined {
    return this.redoStacks.get(rater)?.at(-1)
  }

  /** Applies a change, and gives the edit to store. A clock that was set back cannot reorder edits. */
  record(change: Change, by: { id: string; rater: string; nowMs: number }): Edit {
    const edit = {
      ...change,
      id: by.id,
      rater: by.rater,
      atMs: Math.max(by.nowMs, this.lastMs + 1),
    }
    this.apply(edit)
    return edit
  }

  private apply(edit: Edit): void {
    this.stack(edit)
    this.lastMs = edit.atMs
    for (const { episodeId, bounds } of edit.bounds) this.setBounds(episodeId, bounds)
    for (const label of edit.labels) {
      const byRater = this.labels.get(label.episodeId) ?? new Map<string, RecordedLabel>()
      const key = label.adjudication ? ADJUDICATION : edit.rater
      // Deleting first keeps the map in the order of the labels' ages.
      byRater.delete(key)
      byRater.set(key, { ...label, rater: edit.rater, atMs: edit.atMs })
      this.labels.set(label.episodeId, byRater)
    }
    const touched = new Set([...edit.labels, ...edit.bounds].map(({ episodeId }) => episodeId))
    for (const episodeId of touched) listIn(this.histories, episodeId).push(edit)
  }

  private stack(edit: Edit): void {
    const undos = listIn(this.undoStacks, edit.rater)
    const redos = listIn(this.redoStacks, edit.rater)
    const inverse = this.inverseOf(edit)
    if (edit.reverts === null) {
      undos.push({ action: edit.action, inverse })
      redos.length = 0
      return
    }
    const [from, to] = edit.action === 'undo' ? [undos, redos] : [redos, undos]
    const index = from.findLastIndex((step) => step.inverse.reverts === edit.reverts)
    // After a merge, the same rater may have taken one step back on two workstations.
    if (index !== -1) to.push({ action: from.splice(index, 1)[0].action, inverse })
  }

  private inverseOf(edit: Edit): Change {
    return {
      action: edit.action === 'undo' ? 'redo' : 'undo',
      reverts: edit.id,
      labels: edit.labels.map(({ episodeId, adjudication }) => {
        const before = this.labels.get(episodeId)?.get(adjudication ? ADJUDICATION : edit.rater)
        return { ...labelPart(before), episodeId, adjudication }
      }),
      bounds: edit.bounds.map(({ episodeId }) => {
        const before = this.present.get(episodeId)
        return { episodeId, bounds: before ? toSampleRange(before) : null }
      }),
    }
  }

  private setBounds(id: string, bounds: SampleRange | null): void {
    this.ordered = null
    if (bounds === null) {
      this.present.delete(id)
      return
    }
    const interval = toInterval(bounds)
    const heard = touching(this.detected, interval)
      .sort((a, b) => overlap(b, interval) - overlap(a, interval))
      .at(0)
    const unheard = { features: null, character: 'breath', acousticClass: 'breath' } as const
    this.present.set(id, { ...(heard ?? unheard), ...interval, id })
  }
}

/** A label without its place, its rater and its time. */
export function labelPart(label: Label = NO_LABEL): Label {
  const { unsure, note, origin, bulk, blind } = label
  return { class: label.class, unsure, note, origin, bulk, blind }
}
