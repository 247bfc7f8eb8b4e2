// What each lane shows, on the audio axis.
import type { Disagreement } from '../../core/analysis/disagreements'
import {
  EVENT_NAMES,
  isApnea,
  type EventType,
  type ScoredEvent,
  type StageInterval,
} from '../../core/model/psg'
import type { Study } from '../../core/model/study'
import { duration, type Interval } from '../../core/time/interval'
import { allOntoAudioAxis } from '../../core/time/sync-map'
import type { Span } from './Lane'

function named(name: string, { start, end }: Interval, colour: string): Span {
  return { start, end, colour, text: `${name}, ${Math.round(end - start)} s` }
}

export function eventColour(type: EventType): string {
  return isApnea(type) ? 'event-apnea' : type === 'hypopnea' ? 'event-hypopnea' : 'event-other'
}

export function eventSpans(events: readonly ScoredEvent[], isSolid: boolean): Span[] {
  return events.map((event) => ({
    ...named(
      event.type === 'other' ? event.label : EVENT_NAMES[event.type],
      event,
      eventColour(event.type),
    ),
    isSolid,
    tip: `${event.label}, ${duration(event).toFixed(1)} s`,
  }))
}

export function stageSpans(stages: readonly StageInterval[]): Span[] {
  return stages.map(({ stage, start, end }) => ({
    start,
    end,
    text: { W: 'Awake', unscored: 'Not scored' }[stage as string] ?? stage,
    colour: stage === 'W' ? 'warning' : 'event-other',
  }))
}

export function heardSpans({ apneas, inaudible, gaps }: Study): Span[] {
  return [
    ...apneas.map((apnea) => named('Apnea', apnea, 'event-apnea')),
    ...inaudible.map((stretch) => named('Breathing cannot be heard', stretch, 'event-other')),
    ...gaps.map((gap) => named('Gap in the recording', gap, 'fault')),
  ]
}

export function levelSpans({ levels }: Study): Span[] {
  return levels.map(({ start, end, gain }, i) => ({
    start,
    end,
    text: `Segment ${i + 1} of even loudness, drawn ${gain.toFixed(2)} times as high`,
    colour: i % 2 === 0 ? 'accent' : 'event-other',
  }))
}

const EPOCH_LOOKS = {
  normal: { text: 'Normal', colour: 'line-strong' },
  apnea: { text: 'Apnea', colour: 'event-apnea' },
  artifact: { text: 'Artifact', colour: 'warning' },
  unclassified: { text: 'Unclassified', colour: 'event-other' },
}

export function flowSpans({ psg, sync }: Study, what: 'apneas' | 'epochs'): Span[] {
  if (!psg?.flow || !sync) return []
  const { apneas, unreadable, epochs } = psg.flow
  const spans =
    what === 'epochs'
      ? epochs.map(({ start, end, class: found }) => ({ start, end, ...EPOCH_LOOKS[found] }))
      : [
          ...apneas.map((apnea) => named('Apnea', apnea, 'event-apnea')),
          ...unreadable.map((stretch) => named('Flow cannot be read', stretch, 'event-other')),
        ]
  return allOntoAudioAxis(sync.anchors, spans)
}

export function disagreementSpans(disagreements: readonly Disagreement[]): Span[] {
  return disagreements.map(({ start, end, reason }) => ({
    start,
    end,
    text: `Disagreement: ${reason}`,
    colour: 'cursor',
  }))
}
