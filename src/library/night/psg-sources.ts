import { basename } from 'node:path'
import type { Recording } from '../../core/formats/edf/reader'
import { combineScorings } from '../../core/formats/scoring/combine'
import type { Scoring } from '../../core/formats/scoring/scoring'
import { isRespiratory } from '../../core/model/psg'
import type { Psg, PsgChannel, SourceFile } from '../../core/model/study'
import { fileSource, fingerprint } from '../files/file-source'
import type { NightFiles } from './open-night'

/** What was read from a file, kept so that another can join it when the file itself is gone. */
export interface PsgSource extends SourceFile {
  scoring: Scoring
  recording:
    | (Pick<Recording, 'start' | 'duration' | 'gaps' | 'warnings'> & { channels: PsgChannel[] })
    | null
}

export function sourcesOf({ psg, scorings }: Pick<NightFiles, 'psg' | 'scorings'>): PsgSource[] {
  return [...(psg ? [psg] : []), ...scorings].map((file) => {
    const source = {
      kind: file.kind,
      path: file.path,
      fingerprint: fingerprint(fileSource(file.path)),
      // A table's first rows may hold anything, a name too.
      scoring: { ...file.scoring, table: undefined },
    }
    if (file.kind === 'scoring') return { ...source, recording: null }
    const { start, duration, gaps, warnings, signals } = file.recording
    const channels = signals.map(({ label, rateHz, unit, role }) => ({
      label,
      rateHz,
      unit,
      role,
      stored: null,
    }))
    return { ...source, recording: { start, duration, gaps, warnings, channels } }
  })
}

/** The part of a scoring that `newer` ones do not supply: its breathing events, its stages, or both. */
function supersededBy(scoring: Scoring, newer: readonly PsgSource[]): Scoring {
  const hasEvents = newer.some((source) =>
    source.scoring.events.some(({ type }) => isRespiratory(type)),
  )
  const hasStages = newer.some((source) => source.scoring.stages.length > 0)
  return {
    ...scoring,
    events:
      hasEvents && scoring.events.some(({ type }) => isRespiratory(type)) ? [] : scoring.events,
    stages: hasStages ? [] : scoring.stages,
  }
}

function isEmpty({ events, stages }: Scoring): boolean {
  return events.length + stages.length === 0
}

/** A new PSG replaces the old. New scorings replace the old events or stages, as far as they bring their own. */
export function withNewSources(
  stored: readonly PsgSource[],
  added: readonly PsgSource[],
): PsgSource[] {
  const scorings = added.filter(({ kind }) => kind === 'scoring')
  const kept = stored
    .filter((old) => !added.some(({ fingerprint }) => fingerprint === old.fingerprint))
    .flatMap((old) => {
      if (old.kind === 'psg') return added.some(({ kind }) => kind === 'psg') ? [] : [old]
      const scoring = supersededBy(old.scoring, scorings)
      return isEmpty(scoring) ? [] : [{ ...old, scoring }]
    })
  return [...kept, ...added]
}

/** Scoring files win over the EDF's own annotations. The flow is not yet analysed. */
export function combineSources(sources: readonly PsgSource[]): Psg | null {
  if (sources.length === 0) return null
  const edf = sources.find(({ kind }) => kind === 'psg')
  const scorings = sources.filter(({ kind }) => kind === 'scoring')
  const annotations = edf ? [{ ...edf, scoring: supersededBy(edf.scoring, scorings) }] : []
  const recording = edf?.recording ? { ...edf.recording, name: basename(edf.path) } : null
  const { start, duration, events, stages, warnings } = combineScorings(
    [...scorings, ...annotations.filter(({ scoring }) => !isEmpty(scoring))].map(
      ({ path, scoring }) => ({ name: basename(path), scoring }),
    ),
    recording,
  )
  const onlyStages = stages.length > 0 && !events.some(({ type }) => isRespiratory(type))
  return {
    start,
    duration: recording?.duration ?? duration,
    hasSignals: recording !== null,
    gaps: recording?.gaps ?? [],
    channels: recording?.channels ?? [],
    events,
    stages,
    flow: null,
    warnings: [
      ...(recording?.warnings.map((warning) => `${recording.name}: ${warning}`) ?? []),
      ...warnings,
      ...(onlyStages
        ? ['The scoring has stages and no apnea or hypopnea. If any were scored, export them too.']
        : []),
    ],
  }
}
