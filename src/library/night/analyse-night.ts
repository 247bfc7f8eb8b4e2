import { SoundAnalyser, type AnalyserOptions } from '../../core/analysis/sound-analyser'
import { UserError } from '../../core/errors'
import { PCM_FULL_SCALE } from '../../core/model/audio'
import type { NightChoices } from '../../core/model/import'
import type { MediaPart } from '../../core/model/media'
import type { Signal } from '../../core/model/psg'
import type { SoundAnalysis } from '../../core/model/sound-analysis'
import type { Psg } from '../../core/model/study'
import type { Sync } from '../../core/model/sync'
import { offsetByClocks } from '../../core/night/clock'
import { flowOpinion } from '../../core/night/flow-opinion'
import { psgSuggestions, type Suggestion } from '../../core/night/suggestions'
import { manualSync, syncSound } from '../../core/sync/sync'
import { linearSyncMap } from '../../core/time/sync-map'
import type { StartClock } from '../../core/time/wall-clock'
import { UNWATCHED, checkpoint, partOf, type Job } from '../job'
import type { PcmSink } from '../media/sound-writer'
import { soundOf, type NightSound } from './night-sound'
import { openNamedFiles, type NamedFiles } from './open-night'
import { combineSources, sourcesOf } from './psg-sources'

/** About the share of a night's time that goes into its sound. */
export const SOUND_SHARE = 0.9

export const SYNCING = 'Lining the sound up with the PSG'

const SILENT =
  'The sound is silent from start to end. Check the microphone, and the choice of track or channel.'

export interface HeardNight {
  sound: SoundAnalysis
  start: StartClock | null
  parts: MediaPart[]
  warnings: string[]
}

export interface NightAnalysis extends HeardNight {
  synthetic: boolean
  psg: Psg | null
  sync: Sync | null
  /** One for each episode. */
  proposals: (Suggestion | null)[]
}

/** Streams the sound through the analysis once. `keep` gets each block as well. */
export async function hearNight(
  source: NightSound,
  options: AnalyserOptions,
  job: Job,
  keep?: PcmSink,
): Promise<HeardNight> {
  const analyser = await SoundAnalyser.create(options, PCM_FULL_SCALE)
  let isSilent = true
  const { parts, gaps, warnings } = await source.extract((pcm) => {
    isSilent &&= pcm.every((sample) => Math.abs(sample - pcm[0]) <= 1)
    analyser.push(pcm)
    keep?.(pcm)
  }, job)
  if (isSilent) warnings.push(SILENT)
  return { sound: analyser.finish(gaps), start: source.start, parts, warnings }
}

function findSync({ sound, start, parts }: HeardNight, psg: Psg, signals: readonly Signal[]): Sync {
  if (parts.length > 0) {
    const evidence = { duration: psg.duration, signals, events: psg.events }
    return syncSound(sound, evidence, offsetByClocks(start, psg.start))
  }
  const anchors = [
    { audio: 0, psg: 0 },
    { audio: sound.duration, psg: psg.duration },
  ]
  return {
    ...manualSync(anchors),
    evidence: 'clock',
    reason: 'The sound is a channel of the PSG itself.',
  }
}

/** Reads the flow, and finds where the sound lies on the PSG. */
export function analysePsg(
  heard: HeardNight,
  psg: Psg,
  signals: readonly Signal[],
): { psg: Psg; automaticSync: Sync } {
  return {
    psg: { ...psg, flow: flowOpinion(signals) },
    automaticSync: findSync(heard, psg, signals),
  }
}

export function checkOffset({ offset }: NightChoices, psg: Psg | null): void {
  if (offset === undefined || psg) return
  throw new UserError('An offset needs a PSG or a scoring to be set against. Add one.')
}

export function syncByHand({ sound }: HeardNight, { offset }: NightChoices): Sync | null {
  return offset === undefined ? null : manualSync(linearSyncMap(sound.duration, offset))
}

/** The main job, with no library: nothing is written. `keep` gets each block of the sound. */
export async function analyseNight(
  files: NamedFiles,
  choices: NightChoices & AnalyserOptions = {},
  job: Job = UNWATCHED,
  keep?: PcmSink,
): Promise<NightAnalysis> {
  const night = await openNamedFiles(files, choices)
  const read = combineSources(sourcesOf(night))
  checkOffset(choices, read)
  const source = await soundOf(night, choices, job)
  const heard = await hearNight(source, choices, partOf(job, 0, read ? SOUND_SHARE : 1), keep)

  if (read) job.report(SYNCING, SOUND_SHARE)
  await checkpoint(job)
  const found = read && analysePsg(heard, read, night.psg?.recording.signals ?? [])
  const psg = found?.psg ?? null
  const sync = syncByHand(heard, choices) ?? found?.automaticSync ?? null
  const proposals = psgSuggestions(heard.sound.episodes, psg, sync)
  return { ...heard, synthetic: source.synthetic, psg, sync, proposals }
}
