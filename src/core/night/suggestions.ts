import { proposeClasses, type ProposalSubject } from '../analysis/proposals'
import type { LabelOrigin } from '../labels/edit'
import type { Episode, Proposal } from '../model/episode'
import { isRespiratory, type ScoredEvent } from '../model/psg'
import type { Psg } from '../model/study'
import type { Sync } from '../model/sync'
import { without, type Interval } from '../time/interval'
import { ontoAudioAxis } from '../time/sync-map'

/** A proposal, and who makes it. */
export interface Suggestion extends Proposal {
  origin: Exclude<LabelOrigin, 'rater'>
}

export function hasScoring({ events, stages }: Psg): boolean {
  return stages.length > 0 || events.some(({ type }) => isRespiratory(type))
}

/** The stretches that the PSG recorded. A bare list of events does not say where it ends. */
export function recordedStretches(psg: Psg): Interval[] {
  if (!psg.hasSignals && psg.stages.length === 0) return [{ start: -Infinity, end: Infinity }]
  return without([{ start: 0, end: psg.duration }], psg.gaps)
}

/** The PSG's proposal for each episode. Null without a scoring, and while sync is uncertain. */
export function psgSuggestions(
  episodes: readonly ProposalSubject[],
  psg: Psg | null,
  sync: Sync | null,
): (Suggestion | null)[] {
  if (!psg || sync?.status !== 'synced' || !hasScoring(psg)) return episodes.map(() => null)
  const onAudio = <T extends Interval>(items: readonly T[]): T[] =>
    items.map((item) => ontoAudioAxis(sync.anchors, item))
  const events: ScoredEvent[] = psg.events
  const night = {
    events: onAudio(events),
    stages: onAudio(psg.stages),
    covered: onAudio(recordedStretches(psg)),
  }
  return proposeClasses(episodes, night).map(
    (proposal) => proposal && { ...proposal, origin: 'psg_rule' },
  )
}

/** The PSG's proposal where it has one, and else the class that the sound itself suggests. */
export function suggestions(
  episodes: readonly (ProposalSubject & Pick<Episode, 'acousticClass'>)[],
  psg: Psg | null,
  sync: Sync | null,
): Suggestion[] {
  return psgSuggestions(episodes, psg, sync).map(
    (suggestion, i) =>
      suggestion ?? {
        class: episodes[i].acousticClass,
        closeCall: false,
        reason: 'From the sound alone.',
        origin: 'sound',
      },
  )
}
