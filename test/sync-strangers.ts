import { readdirSync, readFileSync } from 'node:fs'
import type { KnownNight } from '../scripts/score-night'
import type { EventType } from '../src/core/model/psg'
import type { PsgEvidence } from '../src/core/sync/sync'
import { openNight } from '../src/library/night/open-night'
import { combineSources, sourcesOf } from '../src/library/night/psg-sources'
import { labData } from './lab-data'

/** The timeline that each study follows, which is thus no stranger to it. */
const OWN_TIMELINES: Record<string, string> = {
  'snore-channel': '00001137.csv',
  'events-only': '00001424.csv',
  'noisy-room': '00001390.csv',
}

/** Null for a night with neither PSG nor scoring. */
export async function evidenceOf({ files }: KnownNight): Promise<PsgEvidence | null> {
  const paths = [...(files.psg ? [files.psg] : []), ...(files.scorings ?? [])]
  const night = await openNight(paths, {})
  const psg = combineSources(sourcesOf(night))
  const signals = night.psg?.recording.signals ?? []
  return psg && { duration: psg.duration, events: psg.events, signals }
}

function timeline(file: string): PsgEvidence {
  const rows = readFileSync(labData('timelines', file), 'utf8').trim().split(/\r?\n/).slice(1)
  const events = rows
    .map((row) => row.split(','))
    .map(([start, seconds, label]) => ({
      start: +start,
      end: +start + +seconds,
      type: label as EventType,
      label,
    }))
  return { duration: Math.max(...events.map(({ end }) => end)), signals: [], events }
}

/** The scored events of real nights that have nothing to do with this study. */
export function strangeTimelines(study: string): PsgEvidence[] {
  return readdirSync(labData('timelines'))
    .filter((file) => file.endsWith('.csv') && file !== OWN_TIMELINES[study])
    .map(timeline)
}
