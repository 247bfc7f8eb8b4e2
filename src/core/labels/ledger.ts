import { toSampleRange } from '../model/audio'
import type { DetectedEpisode } from '../model/study'
import { NO_LABEL, inEditOrder } from './edit'
import type { Action, BoundsChange, Change, Edit, Label, LabelChange } from './edit'
import { Layout, type LedgerEpisode } from './layout'
import { Steps, listIn, type Step } from './steps'

export type { LedgerEpisode }

export interface RecordedLabel extends LabelChange {
  rater: string
  /** When its class was given. */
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

/** Each rater has one label on an episode, and all share its one adjudication. */
function isSameSlot(a: RecordedLabel, b: RecordedLabel): boolean {
  return a.adjudication ? b.adjudication : !b.adjudication && a.rater === b.rater
}

function hasClass(label: RecordedLabel): label is Verdict {
  return label.class !== null
}

function oldestFirst(a: RecordedLabel, b: RecordedLabel): number {
  return a.atMs - b.atMs
}

/** A night's episodes and labels: what the detector found, with every edit replayed over it. */
export class Ledger {
  private readonly steps = new Steps()
  private readonly reshapes: Step[] = []
  /** Every label that an episode was ever given. */
  private readonly written = new Map<string, { step: Step; label: RecordedLabel }[]>()
  /** Those that stand. */
  private readonly standing = new Map<string, RecordedLabel[]>()
  private readonly histories = new Map<string, Edit[]>()
  private laidOut: Layout | null = null
  private lastMs = 0

  constructor(
    private readonly detected: readonly DetectedEpisode[],
    edits: readonly Edit[],
  ) {
    for (const edit of edits.toSorted(inEditOrder)) this.apply(edit)
  }

  /** In order, and never overlapping. The same array until an edit can have changed some bounds. */
  get episodes(): readonly LedgerEpisode[] {
    return this.layout.episodes
  }

  /** The episodes that raters shaped in ways that did not fit together, or that only a label keeps. */
  get contested(): ReadonlySet<string> {
    return this.layout.contested
  }

  episode(id: string): LedgerEpisode | undefined {
    return this.layout.episode(id)
  }

  /** Everyone's, the oldest first. Whoever labelled only a part of a joined episode keeps that label. */
  labelsOn(episodeId: string): readonly RecordedLabel[] {
    let labels = this.standing.get(episodeId) ?? []
    for (const part of this.layout.partsOf(episodeId)) {
      for (const label of this.standing.get(part) ?? []) {
        const own = labels.find((other) => isSameSlot(other, label))
        if (own && (hasClass(own) || !hasClass(label) || own.atMs > label.atMs)) continue
        const others = labels.filter((other) => other !== own)
        labels = [...others, { ...label, episodeId }].sort(oldestFirst)
      }
    }
    return labels
  }

  /** The rater's own label, whoever else has labelled the episode. */
  labelBy(episodeId: string, rater: string): RecordedLabel | undefined {
    return this.labelsOn(episodeId).find((label) => label.rater === rater && !label.adjudication)
  }

  /** Each rater's class, the oldest first. */
  opinions(episodeId: string): Verdict[] {
    return this.labelsOn(episodeId)
      .filter(hasClass)
      .filter(({ adjudication }) => !adjudication)
  }

  adjudication(episodeId: string): Verdict | undefined {
    const label = this.labelsOn(episodeId).find(({ adjudication }) => adjudication)
    return label && hasClass(label) ? label : undefined
  }

  /** The night's answer: the adjudication, else the latest class that was heard on its own, else the latest. */
  verdict(episodeId: string): Verdict | undefined {
    const opinions = this.opinions(episodeId)
    return this.adjudication(episodeId) ?? opinions.findLast(({ bulk }) => !bulk) ?? opinions.at(-1)
  }

  /** The edits that name the episode. Those of the episodes joined to it go by `partsOf`. */
  history(episodeId: string): readonly Edit[] {
    return this.histories.get(episodeId) ?? []
  }

  partsOf(episodeId: string): readonly string[] {
    return this.layout.partsOf(episodeId)
  }

  nextUndo(rater: string): Reversible | undefined {
    return this.reversible(this.steps.lastDone(rater))
  }

  nextRedo(rater: string): Reversible | undefined {
    return this.reversible(this.steps.lastUndone(rater))
  }

  /** Applies a change, and gives the edit to store. A clock that was set back cannot reorder edits. */
  record(change: Change, by: { id: string; rater: string; nowMs: number }): Edit {
    const edit = {
      ...change,
      bounds:
        change.action === 'delete'
          ? change.bounds.flatMap(({ episodeId }) => this.deletionsOf(episodeId, by.rater))
          : change.bounds,
      id: by.id,
      rater: by.rater,
      atMs: Math.max(by.nowMs, this.lastMs + 1),
    }
    this.apply(edit)
    return edit
  }

  private get layout(): Layout {
    return (this.laidOut ??= this.layOut(this.reshapes))
  }

  private layOut(reshapes: readonly Step[]): Layout {
    return new Layout(this.detected, reshapes, (id) => this.classesGiven(id))
  }

  private classesGiven(episodeId: string): Verdict[] {
    return (this.standing.get(episodeId) ?? []).filter(hasClass)
  }

  /** A deletion says what its rater saw of the episode: its parts, and others' labels on each. */
  private deletionsOf(id: string, rater: string): BoundsChange[] {
    return [id, ...this.partsOf(id)].map((episodeId) => {
      const raters = this.classesGiven(episodeId).map((label) => label.rater)
      const despite = [...new Set(raters)].filter((other) => other !== rater)
      return { episodeId, bounds: null, ...(despite.length > 0 && { despite }) }
    })
  }

  private apply(edit: Edit): void {
    this.lastMs = edit.atMs
    const step = this.steps.add(edit)
    const { labels, bounds } = step.edit
    if (step.edit === edit) {
      if (bounds.length > 0) this.reshapes.push(step)
      for (const label of labels) this.write(step, label)
    }
    if (bounds.length > 0) this.laidOut = null
    for (const { episodeId } of labels) {
      this.standing.set(
        episodeId,
        this.latestLabels(episodeId, ({ isUndone }) => !isUndone),
      )
      // A label may be all that keeps its episode.
      if (!this.laidOut?.episode(episodeId) || this.laidOut.contested.has(episodeId))
        this.laidOut = null
    }
    const touched = new Set([...labels, ...bounds].map(({ episodeId }) => episodeId))
    for (const episodeId of touched) listIn(this.histories, episodeId).push(edit)
  }

  private write(step: Step, change: LabelChange): void {
    const { action, rater, atMs } = step.edit
    const label = { ...change, rater, atMs }
    const before = this.standing.get(label.episodeId)?.find((other) => isSameSlot(other, label))
    // A remark does not make an old class the night's latest.
    if ((action === 'note' || action === 'unsure') && before?.class === label.class)
      label.atMs = before.atMs
    listIn(this.written, label.episodeId).push({ step, label })
  }

  private latestLabels(episodeId: string, counts: (step: Step) => boolean): RecordedLabel[] {
    const latest: RecordedLabel[] = []
    for (const { step, label } of (this.written.get(episodeId) ?? []).toReversed()) {
      if (counts(step) && !latest.some((other) => isSameSlot(other, label))) latest.unshift(label)
    }
    return latest.sort(oldestFirst)
  }

  /** A menu asks for the action at every key, so the inverse is worked out only when it is read. */
  private reversible(step: Step | undefined): Reversible | undefined {
    if (!step) return undefined
    let inverse: Change | undefined
    const inverseOf = (): Change => (inverse ??= this.inverseOf(step))
    return {
      action: step.edit.action,
      get inverse() {
        return inverseOf()
      },
    }
  }

  /** Its values are for the audit trail. The replay goes by `reverts`. */
  private inverseOf(step: Step): Change {
    const { labels, bounds, rater } = step.edit
    const turned = { ...step, isUndone: !step.isUndone }
    const after = (other: Step): Step => (other === step ? turned : other)
    const layout = bounds.length > 0 ? this.layOut(this.reshapes.map(after)) : null
    return {
      action: step.isUndone ? 'redo' : 'undo',
      reverts: step.lastId,
      labels: labels.map(({ episodeId, adjudication }) => {
        const label = this.latestLabels(episodeId, (other) => !after(other).isUndone).find(
          (other) => other.adjudication === adjudication && (adjudication || other.rater === rater),
        )
        return { ...labelPart(label), episodeId, adjudication }
      }),
      bounds: bounds.map(({ episodeId }) => {
        const episode = layout?.episode(episodeId)
        return { episodeId, bounds: episode ? toSampleRange(episode) : null }
      }),
    }
  }
}

/** A label without its place, its rater and its time. */
export function labelPart(label: Label = NO_LABEL): Label {
  const { unsure, note, origin, bulk, blind } = label
  return { class: label.class, unsure, note, origin, bulk, blind }
}
