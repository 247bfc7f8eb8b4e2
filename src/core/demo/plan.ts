import { Random } from '../dsp/random'
import { clamp } from '../dsp/statistics'
import type { TrueEpisode, TrueEvent, Truth } from '../evaluation/accuracy'
import type { SoundClass } from '../model/classes'
import type { Stage, StageInterval } from '../model/psg'
import { contains, type Interval } from '../time/interval'
import { linearSyncMap, toAudioTime, toPsgTime, type SyncMap } from '../time/sync-map'
import { SECONDS_PER_HOUR } from '../time/wall-clock'

/** Marks the files of a demo night, so that it is called synthetic wherever it turns up. */
export const SYNTHETIC_MARK = 'Stertor-synthetic-night'

export const EPOCH_SECONDS = 30
const PSG_RUNS_ON_SECONDS = 30
export const MAX_AHI = 90

/** One sleep cycle, in minutes. A short night runs through it faster. */
const CYCLE: [Stage, number][] = [
  ['N1', 6],
  ['N2', 24],
  ['N3', 20],
  ['N2', 18],
  ['REM', 19],
  ['W', 3],
]

export interface DemoSettings {
  seconds: number
  seed: number
  ahi: number
}

/** One breath, in and out. `depth` is 1 in calm sleep, and near 0 against a closed airway. */
export interface Breath extends Interval {
  depth: number
}

/** All that happens in a synthetic night: on the audio axis, but for `stages`. */
export interface NightPlan extends Truth {
  seed: number
  psgSeconds: number
  stages: StageInterval[]
  breaths: Breath[]
  /** Where the sleeper turns over, and the sounds grow louder or softer. */
  levelSteps: number[]
}

function planStages(psgSeconds: number, awakeUntil: number): StageInterval[] {
  const secondsPerMinute = Math.min(60, psgSeconds / 90)
  const stages: StageInterval[] = []
  const add = (stage: Stage, seconds: number): void => {
    const start = stages.at(-1)?.end ?? 0
    const end = Math.min(psgSeconds, start + Math.ceil(seconds / EPOCH_SECONDS) * EPOCH_SECONDS)
    if (end > start) stages.push({ stage, start, end })
  }
  add('W', awakeUntil)
  while (stages[stages.length - 1].end < psgSeconds) {
    for (const [stage, minutes] of CYCLE) add(stage, minutes * secondsPerMinute)
  }
  return stages
}

/** Lives through the night one breath at a time. */
class Sleeper {
  readonly breaths: Breath[] = []
  readonly episodes: TrueEpisode[] = []
  readonly events: TrueEvent[] = []
  readonly levelSteps: number[] = []
  time = 0.5
  private levelDb = 0
  private isSnoring = true

  constructor(private readonly random: Random) {}

  lieAwake(): void {
    if (this.random.chance(0.15)) this.breathe(1.1, 'other', [18, 30])
    else this.breathe(1, 'breath', [7, 11])
  }

  sleep(): void {
    const { random } = this
    if (random.chance(this.isSnoring ? 0.03 : 0.1)) this.isSnoring = !this.isSnoring
    if (random.chance(0.006)) {
      this.levelSteps.push(this.time)
      this.breathe(1.2, 'other', [20, 28])
      this.levelDb = random.between(-4, 5)
    } else if (this.isSnoring) this.breathe(1, 'snore', [19, 27])
    else this.breathe(0.9, 'breath', [7, 11])
  }

  obstruct(): void {
    const { random } = this
    const start = this.time
    const isApnea = random.chance(0.65)
    const end = start + random.between(11, isApnea ? 32 : 24)
    while (this.time < end) {
      if (!isApnea) this.breathe(0.45, 'hypopnea', [16, 21])
      else if (this.time > start + 3 && random.chance(0.1))
        this.breathe(0.03, 'intra_apnea', [11, 15])
      else this.breathe(0.03)
    }
    this.events.push({ start, end: this.time, type: isApnea ? 'obstructive_apnea' : 'hypopnea' })
    this.breathe(1.9, isApnea ? 'post_apnea' : 'post_hypopnea', isApnea ? [30, 36] : [27, 32])
    this.breathe(1.5, 'snore', [24, 28])
    this.breathe(1.2, 'snore', [21, 26])
  }

  private breathe(depth: number, sound?: SoundClass, snrRangeDb: [number, number] = [0, 0]): void {
    const { random, time } = this
    const period = random.between(3.2, 4.6) / (depth > 1.3 ? 1.25 : 1)
    this.breaths.push({ start: time, end: (this.time += period), depth })
    if (!sound) return
    const start = time + random.between(0.15, 0.35)
    const seconds =
      sound === 'intra_apnea' ? random.between(0.25, 0.4) : period * random.between(0.22, 0.36)
    const snrDb =
      random.between(...snrRangeDb) + (sound === 'breath' ? this.levelDb / 3 : this.levelDb)
    this.episodes.push({ start, end: start + seconds, class: sound, snrDb })
  }
}

/** Without `anchors`, the camera starts a little after the PSG, and its clock drifts. */
export function planNight({ seconds, seed, ahi }: DemoSettings, anchors?: SyncMap): NightPlan {
  const random = new Random(seed)
  anchors ??= linearSyncMap(seconds, random.between(20, 80), random.between(-150, 150))
  const psgEnd = toPsgTime(anchors, seconds) + PSG_RUNS_ON_SECONDS
  const psgSeconds = Math.ceil(psgEnd / EPOCH_SECONDS) * EPOCH_SECONDS
  const stages = planStages(psgSeconds, Math.max(1, anchors[0].psg + Math.min(600, seconds / 60)))
  const wake = stages
    .filter(({ stage }) => stage === 'W')
    .map(({ start, end }) => ({
      start: toAudioTime(anchors, start),
      end: toAudioTime(anchors, end),
    }))

  const sleeper = new Sleeper(random)
  const eventsPerSecond = clamp(ahi, 0, MAX_AHI) / SECONDS_PER_HOUR
  let eventsOwed = 0
  while (sleeper.time < seconds) {
    const { time } = sleeper
    if (wake.some((interval) => contains(interval, time))) {
      sleeper.lieAwake()
      continue
    }
    const hasRoom = time + 45 < seconds && !wake.some((interval) => contains(interval, time + 40))
    // Events fall due at the asked rate and are paid off at random, so they come in runs.
    if (hasRoom && eventsOwed > 0 && random.chance(0.15 * eventsOwed)) {
      sleeper.obstruct()
      eventsOwed--
    } else sleeper.sleep()
    eventsOwed += (sleeper.time - time) * eventsPerSecond
  }

  const { breaths, events, levelSteps } = sleeper
  const episodes = sleeper.episodes.filter(({ end }) => end < seconds)
  return {
    duration: seconds,
    seed,
    psgSeconds,
    anchors,
    stages,
    breaths,
    events,
    episodes,
    levelSteps,
  }
}
