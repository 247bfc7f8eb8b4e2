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
const CLOSE_STEPS = 0.75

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

/** The sound with which breathing resumes: near the scored end, and as loud as any there. */
function resumptionOf(
  event: ScoredEvent,
  episodes: readonly ProposalSubject[],
): [ProposalSubject, Proposal] | null {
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
  const [best, ...rivals] = near.toSorted((a, b) => steps(a) - steps(b))

  const delay = best.start - event.end
  const when = `${Math.abs(delay).toFixed(1)} s ${delay < 0 ? 'before' : 'after'} the end`
  const hasRival = rivals.some((rival) => steps(rival) - steps(best) < CLOSE_STEPS)
  return [
    best,
    {
      class: isApnea(event.type) ? 'post_apnea' : 'post_hypopnea',
      closeCall: hasRival || best.character === 'other',
      reason:
        `Starts ${when} of ${describe(event)}.` +
        (hasRival ? ' A neighbouring sound fits nearly as well.' : ''),
    },
  ]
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

  const closeCall = events.some(({ start }) => Math.abs(time - start) < BORDER_SLACK_SECONDS)
  const border = closeCall ? ' It lies on the start of an event.' : ''
  // The last breath before an apnea often reaches over the scored start.
  const apnea = events.find(
    ({ type, start, end }) =>
      isApnea(type) && episode.start > start + BORDER_SLACK_SECONDS / 2 && time < end,
  )
  if (apnea)
    return { class: 'intra_apnea', closeCall, reason: `Inside ${describe(apnea)}.${border}` }
  if (episode.character === 'breath') {
    return { class: 'breath', closeCall: false, reason: 'Faint, and without a snore’s low pulse.' }
  }
  const hypopnea = events.find((event) => !isApnea(event.type) && contains(event, time))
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
  for (const event of events) {
    const found = resumptionOf(event, episodes)
    if (found && resumptions.get(found[0])?.class !== 'post_apnea') resumptions.set(...found)
  }
  return episodes.map((episode) => {
    if (!night.covered.some((stretch) => contains(stretch, midpoint(episode)))) return null
    return resumptions.get(episode) ?? byPlace(episode, events, wake)
  })
}
