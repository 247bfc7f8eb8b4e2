import { fitLine } from '../dsp/statistics'
import { isSyncMap, toPsgTime, type Anchor, type SyncMap } from './sync-map'

/** Two pins that imply more than this lie on either side of a stall, and say nothing of drift. */
const MAX_DRIFT = 1000e-6

/** A map that a user is setting by hand. */
export interface SyncDraft {
  anchors: SyncMap
  /** The audio times that the user has fixed. A further pin leaves them where they are. */
  pinned: readonly number[]
}

export function slide(draft: SyncDraft, seconds: number): SyncDraft {
  return {
    ...draft,
    anchors: draft.anchors.map(({ audio, psg }) => ({ audio, psg: psg + seconds })),
  }
}

/** Null, here and below, where a clock would run backwards. */
function checked(draft: SyncDraft): SyncDraft | null {
  return isSyncMap(draft.anchors) ? draft : null
}

export function moveAnchor(
  { anchors, pinned }: SyncDraft,
  index: number,
  psg: number,
): SyncDraft | null {
  const { audio } = anchors[index]
  return checked({
    anchors: anchors.with(index, { audio, psg }),
    pinned: [...new Set([...pinned, audio])],
  })
}

/** The only anchor stays, since a map needs one. */
export function removeAnchor({ anchors, pinned }: SyncDraft, index: number): SyncDraft {
  if (anchors.length === 1) return { anchors, pinned }
  return {
    anchors: anchors.toSpliced(index, 1),
    pinned: pinned.filter((time) => time !== anchors[index].audio),
  }
}

/** The first pin moves the whole map, the second sets its drift, and further ones bend it between their neighbours. */
export function pin({ anchors, pinned }: SyncDraft, moment: Anchor): SyncDraft | null {
  const times = [...new Set([...pinned, moment.audio])].sort((a, b) => a - b)
  const corrections = times.map((time) =>
    time === moment.audio ? moment.psg - toPsgTime(anchors, time) : 0,
  )
  const correctionAt = (time: number): number => {
    const after = times.findIndex((pinnedTime) => pinnedTime > time)
    const first = after === -1 ? Math.max(0, times.length - 2) : Math.max(0, after - 1)
    const { intercept, slope } = fitLine(
      times.slice(first, first + 2),
      corrections.slice(first, first + 2),
    )
    if (after > 0) return intercept + slope * time
    const nearest = after === 0 ? 0 : times.length - 1
    const setsDrift = times.length === 2 || times[nearest] === moment.audio
    return setsDrift && Math.abs(slope) <= MAX_DRIFT
      ? intercept + slope * time
      : corrections[nearest]
  }
  // A pin on a jump takes the place of its later side only.
  const replaced = anchors.findLast(({ audio }) => audio === moment.audio)
  const others = anchors.filter((anchor) => anchor !== replaced)
  return checked({
    anchors: [
      ...others.map(({ audio, psg }) => ({ audio, psg: psg + correctionAt(audio) })),
      moment,
    ].sort((a, b) => a.audio - b.audio),
    pinned: times,
  })
}
