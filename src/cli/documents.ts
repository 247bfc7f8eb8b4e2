// The JSON that labs script against. Fields may be added here, and never renamed or taken away.
import { acousticIndices } from '../core/analysis/indices'
import { roundTo } from '../core/dsp/statistics'
import type { Scoring } from '../core/formats/scoring/scoring'
import type { Sync } from '../core/model/sync'
import type { ChannelRespiration } from '../core/night/flow-opinion'
import type { Interval } from '../core/time/interval'
import { driftPpm } from '../core/time/sync-map'
import {
  formatTimeOfDay,
  formatWallClock,
  wallClockOf,
  type StartClock,
  type WallClock,
} from '../core/time/wall-clock'
import { formatOf } from '../library/files/inspect'
import type { NightFile } from '../library/files/recognise'
import type { ClassifiedNight } from '../library/models/analyse-with-model'

type Document = Record<string, unknown>

/** Finer than one audio sample, and free of floating-point dust. */
export function seconds(value: number): number {
  return roundTo(value, 7)
}

export function span({ start, end }: Interval): Interval {
  return { start: seconds(start), end: seconds(end) }
}

/** A fraction has six digits, as Python writes it. */
function clockText(clock: WallClock | null): string | null {
  return clock === null ? null : formatWallClock(clock).replace(/\.\d{3}$/, '$&000')
}

export function startFields(start: StartClock | null): Document {
  return {
    start: clockText(wallClockOf(start)),
    startTime: start && formatTimeOfDay(start.timeOfDay),
  }
}

function scoringFields({
  events,
  stages,
  unknownNames,
}: Pick<Scoring, 'events' | 'stages' | 'unknownNames'>): Document {
  return {
    events: events.map((event) => ({ type: event.type, ...span(event), label: event.label })),
    stages: stages.map((stage) => ({ stage: stage.stage, ...span(stage) })),
    unknownNames,
  }
}

export function warningsOf(file: NightFile): string[] {
  if (file.kind === 'media') {
    return [
      ...(file.probe.tracks.length === 0
        ? ['It has no sound track, so it cannot be imported.']
        : []),
      ...(file.probe.lacksBytes ? ['It is truncated.'] : []),
    ]
  }
  return [...(file.kind === 'psg' ? file.recording.warnings : []), ...file.scoring.warnings]
}

export function inspectDocument(file: NightFile): Document {
  const common = {
    kind: file.kind === 'scoring' ? file.scoring.kind : file.kind,
    format: formatOf(file),
    start: null,
    duration: null,
    channels: [],
    gaps: [],
    events: [],
    stages: [],
    warnings: warningsOf(file),
  }
  if (file.kind === 'media') {
    const { start, estimatedSeconds, tracks, picture, synthetic } = file.probe
    return {
      ...common,
      start: clockText(start),
      duration: estimatedSeconds,
      audioTracks: tracks.map(({ codec, rateHz, channels }, i) => ({
        track: i + 1,
        codec,
        rate: rateHz,
        channels,
      })),
      video: picture && { codec: picture.codec, framesPerSecond: picture.framesPerSecond },
      synthetic,
    }
  }
  const { start, duration } = file.kind === 'psg' ? file.recording : file.scoring
  const scored = {
    ...common,
    ...startFields(start),
    duration: seconds(duration),
    ...scoringFields(file.scoring),
  }
  if (file.kind === 'scoring') return { ...scored, columns: file.scoring.table?.columns }
  return {
    ...scored,
    channels: file.recording.signals.map((signal) => ({
      label: signal.label,
      rate: signal.rateHz,
      unit: signal.unit,
      role: signal.role,
      first: signal.firstValues(3),
    })),
    gaps: file.recording.gaps.map(span),
  }
}

export function syncDocument({ status, evidence, anchors, reason }: Sync): Document {
  return {
    status,
    evidence,
    anchors: anchors.map(({ audio, psg }) => ({ audio: seconds(audio), psg: seconds(psg) })),
    reason,
    driftPpm: roundTo(driftPpm(anchors), 1),
  }
}

export function analysisDocument(night: ClassifiedNight, warnings: readonly string[]): Document {
  const { sound, sync, proposals, predictions } = night
  const indices = Object.entries(acousticIndices(sound)) as [string, number | null][]
  return {
    duration: seconds(sound.duration),
    gaps: sound.gaps.map(span),
    episodes: sound.episodes.map((episode, i) => ({
      ...span(episode),
      class: predictions?.[i].class ?? episode.acousticClass,
      probabilities: predictions?.[i].probabilities ?? null,
      psgClass: proposals[i]?.class ?? null,
      psgClassOrigin: proposals[i]?.origin ?? null,
      closeCall: proposals[i]?.closeCall ?? null,
      snrDb: roundTo(episode.features.snrDb, 1),
    })),
    apneas: sound.apneas.map(span),
    inaudible: sound.inaudible.map(span),
    levels: sound.levels.map((level) => ({ ...span(level), gain: roundTo(level.gain, 3) })),
    sync: sync && syncDocument(sync),
    indices: Object.fromEntries(indices.map(([name, value]) => [name, value && roundTo(value, 4)])),
    synthetic: night.synthetic,
    warnings,
  }
}

export function respirationDocument({
  channel,
  epochs,
  apneas,
  unreadable,
}: ChannelRespiration): Document {
  return { channel, epochs, apneas: apneas.map(span), unreadable: unreadable.map(span) }
}
