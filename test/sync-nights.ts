import { planNight, type NightPlan } from '../src/core/demo/plan'
import { demoEdf, demoScoredEvents } from '../src/core/demo/psg'
import { renderSound } from '../src/core/demo/sound'
import { SoundAnalyser } from '../src/core/analysis/sound-analyser'
import { Random } from '../src/core/dsp/random'
import { powerToDb } from '../src/core/dsp/statistics'
import { syncErrorSeconds } from '../src/core/evaluation/accuracy'
import { guessRole } from '../src/core/formats/channel-roles'
import type { Signal } from '../src/core/model/psg'
import { LOUDNESS_RATE_HZ, type SoundAnalysis } from '../src/core/model/sound-analysis'
import type { Sync } from '../src/core/model/sync'
import { syncSound, type PsgEvidence } from '../src/core/sync/sync'
import { duration, shifted } from '../src/core/time/interval'
import {
  linearSyncMap,
  ontoAudioAxis,
  toAudioTime,
  type Anchor,
  type SyncMap,
} from '../src/core/time/sync-map'

export const KINDS = ['snore channel', 'flow', 'events'] as const
export type Kind = (typeof KINDS)[number]

/** The sleeper is in bed this long before and after any recorder runs. */
const MARGIN_SECONDS = 60

export interface NightSettings {
  seed: number
  /** Of the sound. */
  seconds: number
  ahi: number
  /** PSG time at the start of the sound. */
  offset: number
  /** How long the PSG runs on after the sound. Negative where it stops first. */
  runsOn: number
  driftPpm: number
  /** In order. */
  stalls: { audio: number; seconds: number }[]
}

/** One sleeper, as each of two recorders caught them. */
export interface Night {
  /** On the audio axis. Its anchors are the true map. */
  heard: NightPlan
  /** The whole night, which goes on where the sound has stopped or stalled. */
  slept: NightPlan
}

export function stageNight(settings: NightSettings): Night {
  const { seed, seconds, ahi, offset, runsOn, driftPpm, stalls } = settings
  const pace = 1 + driftPpm / 1e6
  const anchors: Anchor[] = [{ audio: 0, psg: offset }]
  let ahead = offset
  for (const { audio, seconds: lost } of stalls) {
    anchors.push({ audio, psg: audio * pace + ahead })
    anchors.push({ audio, psg: audio * pace + (ahead += lost) })
  }
  const soundEnd = seconds * pace + ahead
  anchors.push({ audio: seconds, psg: soundEnd })

  const bedtime = Math.min(0, offset) - MARGIN_SECONDS
  const inBed = soundEnd + Math.max(0, runsOn) + MARGIN_SECONDS - bedtime
  const plan = planNight({ seconds: inBed, seed, ahi }, linearSyncMap(inBed, bedtime))
  const episodes = plan.episodes
    .map((episode) => ontoAudioAxis(anchors, shifted(episode, bedtime)))
    .filter((episode) => episode.start > 0 && episode.end < seconds && duration(episode) > 0.1)
  return {
    heard: { ...plan, duration: seconds, anchors, episodes },
    slept: { ...plan, psgSeconds: Math.floor(soundEnd + runsOn) },
  }
}

export function signalOf(label: string, rateHz: number, samples: Float32Array): Signal {
  return {
    label,
    rateHz,
    unit: '',
    role: guessRole(label, '', rateHz),
    sampleCount: samples.length,
    read: (from, to) => samples.slice(from, to),
  }
}

/** A PSG that has only some kinds of evidence. */
export function psgOf({ slept }: Night, ...kinds: Kind[]): PsgEvidence {
  const seconds = slept.psgSeconds
  const signals = demoEdf(slept).signals.flatMap((written) => {
    const { label, rateHz } = written
    const role = guessRole(label, '', rateHz)
    if (!kinds.some((kind) => role !== null && kind.startsWith(role))) return []
    const samples = new Float32Array(seconds * rateHz)
    for (let i = 0; i < seconds; i++) samples.set(written.second(i), i * rateHz)
    return [signalOf(label, rateHz, samples)]
  })
  const events = kinds.includes('events') ? demoScoredEvents(slept) : []
  return {
    duration: seconds,
    signals,
    events: events.filter(({ start, end }) => start >= 0 && end <= seconds),
  }
}

export async function analysedSound({ heard }: Night, extraNoiseDb = 0): Promise<SoundAnalysis> {
  const analyser = await SoundAnalyser.create()
  for (const block of renderSound(heard, extraNoiseDb)) analyser.push(block)
  return analyser.finish([])
}

/** The loudness straight from the plan: far cheaper than rendering and analysing the sound. */
export function sketchedSound({ heard }: Night, extraNoiseDb = 0): SoundAnalysis {
  const random = new Random(heard.seed, 6)
  const power = new Float32Array(heard.duration * LOUDNESS_RATE_HZ).fill(1)
  for (const { start, end, snrDb } of heard.episodes) {
    const [first, last] = [start, end].map((time) => Math.round(time * LOUDNESS_RATE_HZ))
    power.fill(1 + 10 ** ((snrDb - extraNoiseDb) / 10), first, last)
  }
  return {
    duration: heard.duration,
    gaps: [],
    loudnessDb: power.map((value) => powerToDb(value) - 60 + 0.5 * random.noise()),
    episodes: [],
    apneas: [],
    inaudible: [],
    levels: [],
  }
}

export interface Trial extends NightSettings {
  kind: Kind
  extraNoiseDb: number
  isFlowInverted: boolean
}

/** Most nights are short, which is both cheap and hard: they hold the least evidence. */
function randomTrial(seed: number): Trial {
  const random = new Random(seed, 5)
  const spread = (low: number, high: number): number => low * (high / low) ** random.next()
  const seconds = Math.round(spread(600, 5400))
  const beyondSound = (): number =>
    random.chance(0.2) ? -random.between(0, seconds / 3) : spread(10, 10_000)
  const stallCount = random.chance(0.5) ? 0 : random.chance(0.7) ? 1 : 2
  const [offset, runsOn] = [beyondSound(), beyondSound()]
  // No evidence can show a stall while the PSG is not running.
  const stalls = Array.from({ length: stallCount }, () => ({
    audio: random.between(Math.max(0, -offset), seconds + Math.min(0, runsOn)),
    seconds: spread(1, 300),
  }))
  return {
    seed,
    seconds,
    offset,
    runsOn,
    stalls: stalls.sort((a, b) => a.audio - b.audio),
    ahi: random.between(0, 80),
    driftPpm: random.between(-500, 500),
    kind: KINDS[seed % KINDS.length],
    extraNoiseDb: random.between(0, 25),
    isFlowInverted: random.chance(0.5),
  }
}

/** The sync error over the sound during which the PSG ran. The rest has no PSG time to be out. */
function errorDuringPsg({ heard, slept }: Night, found: SyncMap): number {
  const start = Math.max(0, toAudioTime(heard.anchors, 0))
  const end = Math.min(heard.duration, toAudioTime(heard.anchors, slept.psgSeconds))
  const fromStart = (map: SyncMap): SyncMap =>
    map.map(({ audio, psg }) => ({ audio: audio - start, psg }))
  return syncErrorSeconds(
    { duration: end - start, anchors: fromStart(heard.anchors) },
    fromStart(found),
  )
}

export interface Outcome {
  trial: Trial
  sync: Sync
  errorSeconds: number
  /** Also over any sound from before or after the PSG. */
  wholeErrorSeconds: number
}

export function withFlowInverted(psg: PsgEvidence): PsgEvidence {
  const signals = psg.signals.map((signal): Signal => {
    if (signal.role !== 'flow') return signal
    return { ...signal, read: (from, to) => signal.read(from, to).map((value) => -value) }
  })
  return { ...psg, signals }
}

export async function runTrial(
  seed: number,
  hear: (night: Night, extraNoiseDb: number) => SoundAnalysis | Promise<SoundAnalysis>,
): Promise<Outcome> {
  const trial = randomTrial(seed)
  const night = stageNight(trial)
  const sound = await hear(night, trial.extraNoiseDb)
  const psg = psgOf(night, trial.kind)
  const sync = syncSound(sound, trial.isFlowInverted ? withFlowInverted(psg) : psg, null)
  return {
    trial,
    sync,
    errorSeconds: errorDuringPsg(night, sync.anchors),
    wholeErrorSeconds: syncErrorSeconds(night.heard, sync.anchors),
  }
}
