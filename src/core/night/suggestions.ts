import { proposeClasses, type ProposalSubject, type ScoredNight } from '../analysis/proposals'
import type { LabelOrigin } from '../labels/edit'
import type { Episode, Proposal } from '../model/episode'
import { isRespiratory } from '../model/psg'
import type { Psg } from '../model/study'
import type { Sync } from '../model/sync'
import { without, type Interval } from '../time/interval'
import { allOntoAudioAxis } from '../time/sync-map'

/** A proposal, and who makes it. */
export interface Suggestion extends Proposal {
  origin: Exclude<LabelOrigin, 'rater'>
}

export function hasScoredBreathing({ events }: Psg): boolean {
  return events.some(({ type }) => isRespiratory(type))
}

/** The stretches that the PSG recorded. A bare list of events does not say where it ends. */
export function recordedStretches(psg: Psg): Interval[] {
  if (!psg.hasSignals && psg.stages.length === 0) return [{ start: -Infinity, end: Infinity }]
  return without([{ start: 0, end: psg.duration }], psg.gaps)
}

/** The scorer's events or, where no breathing was scored, the apneas of the flow. */
function basisOf(psg: Psg): (ScoredNight & Pick<Suggestion, 'origin'>) | null {
  const { events, stages, flow } = psg
  const covered = recordedStretches(psg)
  if (hasScoredBreathing(psg) || (!flow && stages.length > 0))
    return { events, stages, covered, origin: 'psg_rule' }
  return (
    flow && {
      events: flow.apneas.map((apnea) => ({ ...apnea, type: 'apnea', label: '' })),
      stages,
      covered: without(covered, flow.unreadable),
      origin: 'flow_rule',
    }
  )
}

/** The PSG's proposal for each episode. Null with neither scoring nor flow, and while sync is uncertain. */
export function psgSuggestions(
  episodes: readonly ProposalSubject[],
  psg: Psg | null,
  sync: Sync | null,
): (Suggestion | null)[] {
  const basis = psg && basisOf(psg)
  if (!basis || sync?.status !== 'synced') return episodes.map(() => null)
  const { origin } = basis
  const night = {
    events: allOntoAudioAxis(sync.anchors, basis.events),
    stages: allOntoAudioAxis(sync.anchors, basis.stages),
    covered: allOntoAudioAxis(sync.anchors, basis.covered),
  }
  return proposeClasses(episodes, night).map((proposal) => proposal && { ...proposal, origin })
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
