// Seeded synthetic nights for severity's trials, rendered in memory.
import { acousticIndices, scoredAhi } from '../src/core/analysis/indices'
import { SoundAnalyser } from '../src/core/analysis/sound-analyser'
import { planNight, type NightPlan } from '../src/core/demo/plan'
import { renderSound } from '../src/core/demo/sound'
import { Random } from '../src/core/dsp/random'
import { dbToAmplitude } from '../src/core/dsp/statistics'
import { AUDIO_RATE_HZ, toSample } from '../src/core/model/audio'
import { LEAST_AHI, SEVERITIES, severityOfAhi } from '../src/core/severity/classes'
import { listen, type Heard } from '../src/core/severity/listen'
import { scopeOf, type Scope } from '../src/core/severity/scope'
import { SECONDS_PER_HOUR } from '../src/core/time/wall-clock'
import { ontoAudioAxis } from '../src/core/time/sync-map'
import { noiseAdder } from '../test/hearing-noise'

const HIGHEST_AHI = 60

/** The added noise repeats after this long, which is over a window and no multiple of one. */
const NOISE_LOOP_SECONDS = 97

export interface TrialNight {
  ahi: number
  apneasPerHour: number | null
  scope: Scope
  heard: Heard
}

function ahiOf({ anchors, events, stages, duration }: NightPlan): number {
  const scored = events.map((event) => ({ ...event, label: '' }))
  const onAudio = stages.map((stage) => ontoAudioAxis(anchors, stage))
  return scoredAhi(scored, onAudio, duration)?.perHour ?? 0
}

/** The classes take turns, and an AHI falls anywhere in its class, up to the borders. */
function planTrial(seed: number, hours: number): { plan: NightPlan; ahi: number } {
  const rank = seed % SEVERITIES.length
  const severity = SEVERITIES[rank]
  const highest = severity === 'severe' ? HIGHEST_AHI : LEAST_AHI[SEVERITIES[rank + 1]]
  const random = new Random(seed, 10)
  for (;;) {
    const asked = random.between(LEAST_AHI[severity], highest)
    const plan = planNight({ seconds: hours * SECONDS_PER_HOUR, seed, ahi: asked })
    const ahi = ahiOf(plan)
    if (severityOfAhi(ahi) === severity) return { plan, ahi }
  }
}

/** The room comes from a stream of its own, and knows nothing of the class. */
function* inRoom(plan: NightPlan): Generator<Float32Array> {
  const random = new Random(plan.seed, 11)
  const gain = dbToAmplitude(random.between(-15, 10))
  const muffling = random.between(0, 0.6)
  const addNoise = noiseAdder({
    levelDb: random.between(-66, -54),
    dullness: random.between(0, 0.98),
  })
  const noise = addNoise(new Float32Array(toSample(NOISE_LOOP_SECONDS)))
  let first = 0
  let heard = 0
  for (const block of renderSound(plan, random.between(-6, 2))) {
    for (let i = 0; i < block.length; i++) {
      heard = muffling * heard + (1 - muffling) * (block[i] + noise[first + i])
      block[i] = gain * heard
    }
    first = (first + AUDIO_RATE_HZ) % noise.length
    yield block
  }
}

/** Hears the night as an import would, and keeps 16 bits of it as the library does. */
export async function hearTrial(seed: number, hours: number): Promise<TrialNight> {
  const { plan, ahi } = planTrial(seed, hours)
  const analyser = await SoundAnalyser.create()
  const stored = new Int16Array(toSample(plan.duration + 1))
  let at = 0
  for (const block of inRoom(plan)) {
    analyser.push(block)
    for (let i = 0; i < block.length; i++) stored[at + i] = Math.floor(block[i] * 32768 + 0.5)
    at += block.length
  }
  const sound = analyser.finish([])
  const scope = scopeOf({ ...sound, psg: plan, sync: { status: 'synced', anchors: plan.anchors } })
  const read = (from: number, to: number): Float32Array => {
    const samples = new Float32Array(to - from)
    for (let i = 0; i < samples.length; i++) samples[i] = stored[from + i] / 32768
    return samples
  }
  const heard = await listen(read, scope.stretches, () => Promise.resolve())
  return { ahi, apneasPerHour: acousticIndices(sound).apneasPerHour, scope, heard }
}
