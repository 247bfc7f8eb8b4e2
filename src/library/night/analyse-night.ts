import { SoundAnalyser } from '../../core/analysis/sound-analyser'
import { UserError } from '../../core/errors'
import type { NightChoices } from '../../core/model/import'
import type { MediaPart } from '../../core/model/media'
import type { Signal } from '../../core/model/psg'
import type { SoundAnalysis } from '../../core/model/sound-analysis'
import type { Psg } from '../../core/model/study'
import type { Sync } from '../../core/model/sync'
import { offsetByClocks } from '../../core/night/clock'
import { psgSuggestions, type Suggestion } from '../../core/night/suggestions'
import { manualSync, syncSound } from '../../core/sync/sync'
import { linearSyncMap } from '../../core/time/sync-map'
import type { StartClock } from '../../core/time/wall-clock'
import { UNWATCHED, checkpoint, partOf, type Job } from '../job'
import { soundOf, type NightSound } from './night-sound'
import { openNamedFiles, type NamedFiles } from './open-night'
import { combineSources, sourcesOf } from './psg-sources'

/** About the share of a night's time that goes into its sound. */
export const SOUND_SHARE = 0.9

export const SYNCING = 'Lining the sound up with the PSG'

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
  job: Job,
  keep?: (pcm: Int16Array, samples: Float32Array) => void,
): Promise<HeardNight> {
  const analyser = await SoundAnalyser.create()
  let block = new Float32Array(0)
  const { parts, gaps, warnings } = await source.extract((pcm) => {
    if (block.length !== pcm.length) block = new Float32Array(pcm.length)
    for (let i = 0; i < pcm.length; i++) block[i] = pcm[i] / 32768
    analyser.push(block)
    keep?.(pcm, block)
  }, job)
  return { sound: analyser.finish(gaps), start: source.start, parts, warnings }
}

export function findSync(
  { sound, start, parts }: HeardNight,
  psg: Psg,
  signals: readonly Signal[],
): Sync {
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

export function syncAtOffset(audioDuration: number, offset: number, psg: Psg | null): Sync {
  if (!psg) throw new UserError('An offset needs a PSG or a scoring to be set against. Add one.')
  return manualSync(linearSyncMap(audioDuration, offset))
}

/** The main job, with no library: nothing is written. */
export async function analyseNight(
  files: NamedFiles,
  choices: NightChoices = {},
  job: Job = UNWATCHED,
): Promise<NightAnalysis> {
  const night = await openNamedFiles(files, choices)
  const psg = combineSources(sourcesOf(night))
  const source = await soundOf(night, choices, job)
  const heard = await hearNight(source, partOf(job, 0, psg ? SOUND_SHARE : 1))

  job.report(SYNCING, SOUND_SHARE)
  await checkpoint(job)
  const sync =
    choices.offset === undefined
      ? psg && findSync(heard, psg, night.psg?.recording.signals ?? [])
      : syncAtOffset(heard.sound.duration, choices.offset, psg)
  const proposals = psgSuggestions(heard.sound.episodes, psg, sync)
  return { ...heard, synthetic: source.synthetic, psg, sync, proposals }
}
