import type { Character, EpisodeFeatures, Proposal } from '../model/episode'
import { EVENT_NAMES, isApnea, isRespiratory } from '../model/psg'
import type { ScoredEvent, StageInterval } from '../model/psg'
import { byStart, contains, duration, firstIndexWhere, joinNear, midpoint } from '../time/interval'
import type { Interval } from '../time/interval'

/** Scorers draw a border a second or two from where breathing changed. */
const BORDER_SLACK_SECONDS = 2

/** A sound that comes later than this after an event does not end it. */
const MAX_RESUMPTION_DELAY_SECONDS = 8

/** Each of these makes a sound one step less likely to be the one that ends an event. */
const ONE_STEP = { earlySeconds: 1, lateSeconds: 2, fainterDb: 5 }
const STEPS_FOR_OTHER_SOUND = 2

/** A rival within this many steps makes a close call. */
const CLOSE_STEPS = 1.25

/** A gasp that changes its loudness midway is heard as two sounds, no further apart than this. */
const SAME_GASP_SECONDS = 0.2

/** Stages are scored in epochs of 30 s, and go by the greater half. */
const STAGE_SLACK_SECONDS = 15

export interface ProposalSubject extends Interval {
  character: Character
  /** Null for an episode drawn where the detector heard nothing. */
  features: Pick<EpisodeFeatures, 'levelDb'> | null
}

/** The PSG's verdict on a night, on the audio axis. */
export interface ScoredNight {
  events: readonly ScoredEvent[]
  stages: readonly StageInterval[]
  /** The stretches that the PSG recorded. It proposes nothing outside them. */
  covered: readonly Interval[]
}

function describe(event: ScoredEvent): string {
  const name = EVENT_NAMES[event.type].toLowerCase()
  return `${/^[aeiou]/.test(name) ? 'an' : 'a'} ${name} of ${Math.round(duration(event))} s`
}

interface Resumption {
  episode: ProposalSubject
  proposal: Proposal
  /** The sounds that could as well be the one, or a part of it. */
  rivals: ProposalSubject[]
}

/** The sound with which breathing resumes: near the scored end, and as loud as any there. */
function resumptionOf(event: ScoredEvent, episodes: readonly ProposalSubject[]): Resumption | null {
  const earliest = Math.max(event.start, event.end - BORDER_SLACK_SECONDS)
  const near = episodes.slice(
    firstIndexWhere(episodes, ({ start }) => start >= earliest),
    firstIndexWhere(episodes, ({ start }) => start > event.end + MAX_RESUMPTION_DELAY_SECONDS),
  )
  if (near.length === 0) return null

  const loudestDb = Math.max(...near.map(({ features }) => features?.levelDb ?? -Infinity))
  const steps = ({ start, features, character }: ProposalSubject): number =>
    (Math.max(0, event.end - start) / ONE_STEP.earlySeconds) ** 2 +
    Math.max(0, start - event.end) / ONE_STEP.lateSeconds +
    (features ? (loudestDb - features.levelDb) / ONE_STEP.fainterDb : 0) +
    (character === 'other' ? STEPS_FOR_OTHER_SOUND : 0)
  const [best, ...others] = near.toSorted((a, b) => steps(a) - steps(b))
  const adjoins = ({ start, end }: Interval): boolean =>
    Math.max(start - best.end, best.start - end) < SAME_GASP_SECONDS
  const rivals = others.filter(
    (other) => steps(other) - steps(best) < CLOSE_STEPS || adjoins(other),
  )

  const delay = best.start - event.end
  const when = `${Math.abs(delay).toFixed(1)} s ${delay < 0 ? 'before' : 'after'} the end`
  const proposal: Proposal = {
    class: isApnea(event.type) ? 'post_apnea' : 'post_hypopnea',
    closeCall: rivals.length > 0 || best.character === 'other',
    reason:
      `Starts ${when} of ${describe(event)}.` +
      (rivals.length > 0 ? ' A neighbouring sound fits nearly as well.' : ''),
  }
  return { episode: best, proposal, rivals }
}

function distanceToBorder(interval: Interval, time: number): number {
  return Math.min(Math.abs(time - interval.start), Math.abs(time - interval.end))
}

function byPlace(
  episode: ProposalSubject,
  events: readonly ScoredEvent[],
  wake: Interval[],
): Proposal {
  const time = midpoint(episode)
  const awake = wake.find((interval) => contains(interval, time))
  if (awake) {
    const closeCall = distanceToBorder(awake, time) < STAGE_SLACK_SECONDS
    return { class: 'other', closeCall, reason: 'The patient is scored as awake.' }
  }
  if (episode.character === 'other') {
    return { class: 'other', closeCall: false, reason: 'Unlike the night’s breath sounds.' }
  }

  // The last breath before an apnea often reaches over the scored start.
  const depthInto = ({ type, start }: ScoredEvent): number =>
    (isApnea(type) ? episode.start - BORDER_SLACK_SECONDS / 2 : time) - start
  const holds = (event: ScoredEvent): boolean => depthInto(event) >= 0 && time < event.end
  const closeCall = events.some((event) => Math.abs(depthInto(event)) < BORDER_SLACK_SECONDS)
  const border = closeCall ? ' It lies on the start of an event.' : ''
  const apnea = events.find((event) => isApnea(event.type) && holds(event))
  if (apnea)
    return { class: 'intra_apnea', closeCall, reason: `Inside ${describe(apnea)}.${border}` }
  if (episode.character === 'breath') {
    return { class: 'breath', closeCall: false, reason: 'Faint, and without a snore’s low pulse.' }
  }
  const hypopnea = events.find((event) => !isApnea(event.type) && holds(event))
  return hypopnea
    ? { class: 'hypopnea', closeCall, reason: `Inside ${describe(hypopnea)}.${border}` }
    : { class: 'snore', closeCall, reason: `Outside every apnea and hypopnea.${border}` }
}

/** The PSG rule: a class for each of the ordered `episodes`, from where it falls in the scoring. */
export function proposeClasses(
  episodes: readonly ProposalSubject[],
  night: ScoredNight,
): (Proposal | null)[] {
  const events = night.events
    .filter((event) => isRespiratory(event.type) && duration(event) > 0)
    .sort(byStart)
  const wake = joinNear(
    night.stages.filter(({ stage }) => stage === 'W'),
    0.01,
  )

  // An event often ends in an arousal, so its last sound stands even in an epoch of wake.
  const resumptions = new Map<ProposalSubject, Proposal>()
  const rivalled = new Map<ProposalSubject, ScoredEvent>()
  for (const event of events) {
    const found = resumptionOf(event, episodes)
    if (!found) continue
    const { episode, proposal, rivals } = found
    if (resumptions.get(episode)?.class !== 'post_apnea') resumptions.set(episode, proposal)
    for (const rival of rivals) rivalled.set(rival, event)
  }
  return episodes.map((episode) => {
    if (!night.covered.some((stretch) => contains(stretch, midpoint(episode)))) return null
    const resumption = resumptions.get(episode)
    if (resumption) return resumption
    const proposal = byPlace(episode, events, wake)
    const event = rivalled.get(episode)
    if (!event) return proposal
    const reason = `${proposal.reason} It may be the sound that ends ${describe(event)}.`
    return { ...proposal, closeCall: true, reason }
  })
}
