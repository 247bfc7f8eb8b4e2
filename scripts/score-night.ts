import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import {
  apneaAccuracy,
  episodeAccuracy,
  reviewAccuracy,
  syncErrorSeconds,
  type ApneaAccuracy,
  type EpisodeAccuracy,
  type ReviewAccuracy,
  type Truth,
} from '../src/core/evaluation/accuracy'
import type { Sync } from '../src/core/model/sync'
import { suggestions } from '../src/core/night/suggestions'
import { DOUBTFUL, doubtsOf } from '../src/core/review/doubt'
import type { SyncMap } from '../src/core/time/sync-map'
import { blaming, FileError } from '../src/library/files/file-errors'
import type { NightAnalysis } from '../src/library/night/analyse-night'
import type { NamedFiles } from '../src/library/night/open-night'

/** What a `truth.json` holds. Its paths start from its own folder. */
interface TruthFile extends Truth {
  media: string[]
  psg?: string
  scoring?: string
}

export interface KnownNight {
  truth: Truth
  files: NamedFiles
}

function parseTruth(text: string): TruthFile | null {
  try {
    const truth = JSON.parse(text) as TruthFile
    const lists = [truth.media, truth.anchors, truth.events, truth.episodes]
    return lists.every(Array.isArray) && truth.duration > 0 ? truth : null
  } catch {
    return null
  }
}

export function readKnownNight(folder: string): KnownNight {
  const path = resolve(folder, 'truth.json')
  const truth = parseTruth(blaming(path, () => readFileSync(path, 'utf8')))
  if (!truth) throw new FileError(path, 'it does not hold a night’s files and true answers.')
  const files = {
    media: truth.media.map((file) => resolve(folder, file)),
    psg: truth.psg ? resolve(folder, truth.psg) : undefined,
    scorings: truth.scoring ? [resolve(folder, truth.scoring)] : [],
  }
  return { truth, files }
}

interface SyncScore extends Pick<Sync, 'status' | 'evidence'> {
  errorSeconds: number
  stalls: number
  trueStalls: number
}

function stallsIn(map: SyncMap): number {
  return map.slice(1).filter(({ audio }, i) => audio === map[i].audio).length
}

function scoreSync(truth: Truth, { status, evidence, anchors }: Sync): SyncScore {
  return {
    status,
    evidence,
    errorSeconds: syncErrorSeconds(truth, anchors),
    stalls: stallsIn(anchors),
    trueStalls: stallsIn(truth.anchors),
  }
}

export interface NightScore {
  episodes: EpisodeAccuracy
  apneas: ApneaAccuracy
  /** Null without a PSG. */
  sync: SyncScore | null
  review: ReviewAccuracy
}

export function scoreNight(truth: Truth, night: NightAnalysis): NightScore {
  const { sound, psg, sync, proposals } = night
  const episodes = sound.episodes.map((episode, i) => ({
    ...episode,
    id: String(i),
    class: episode.acousticClass,
    psgClass: proposals[i]?.class ?? null,
  }))
  const suggested = suggestions(episodes, psg, sync)
  const reviewed = doubtsOf(episodes, suggested).map(({ score }, i) => ({
    ...episodes[i],
    proposed: suggested[i].class,
    isQueued: score >= DOUBTFUL,
  }))
  return {
    episodes: episodeAccuracy(truth.episodes, episodes),
    apneas: apneaAccuracy(truth.events, sound.apneas),
    sync: sync && scoreSync(truth, sync),
    review: reviewAccuracy(truth.episodes, reviewed),
  }
}
