// Prints the figures of docs/models.md. Name `clips` or `nights` to have only those.
import { readdirSync } from 'node:fs'
import { Random } from '../src/core/dsp/random'
import { sum } from '../src/core/dsp/statistics'
import { matchIntervals } from '../src/core/evaluation/matching'
import { shuffled } from '../src/core/learn/rows'
import { toSample } from '../src/core/model/audio'
import { nightContext } from '../src/core/models/context'
import { evaluate } from '../src/core/models/evaluate'
import type { Evaluation } from '../src/core/models/evaluation'
import type { Example, Features } from '../src/core/models/example'
import { measureFeatures, prepareFeatures } from '../src/core/models/measure'
import { defaultSettings, type TrainingSettings } from '../src/core/models/settings'
import type { Interval } from '../src/core/time/interval'
import { readLabelledClips } from '../src/library/clips/clip-list'
import { measureClips } from '../src/library/clips/clip-models'
import { toSamples } from '../src/library/clips/decode-clips'
import { UNWATCHED } from '../src/library/job'
import { hearNight } from '../src/library/night/analyse-night'
import { soundOf } from '../src/library/night/night-sound'
import { openNamedFiles } from '../src/library/night/open-night'
import { labData, NO_LAB_DATA } from '../test/lab-data'
import { readKnownNight } from './score-night'
import { prepareCommandLine } from './setup/prepare'
import { stop } from './setup/shell'
import { figure, printTable, type Row } from './table'

const EVERYTHING = { variants: true, thesis: true }
const DEFAULT = defaultSettings()
const THESIS = defaultSettings('thesis')

type Trial = [name: string, examples: Example[], settings: TrainingSettings]

function lacking(examples: readonly Example[], change: Partial<Features>): Example[] {
  return examples.map((example) => ({ ...example, features: { ...example.features, ...change } }))
}

function snoreRow({ byClass, outcomes, accuracy }: Evaluation): Row {
  const snoring = byClass.find((score) => score.class === 'snoring')
  const sensitivity = snoring?.sensitivity?.value ?? NaN
  const specificity = snoring?.specificity?.value ?? NaN
  const misses = snoring?.calibration.map(
    (bin) => bin.count * Math.abs(bin.predicted - bin.observed),
  )
  return [
    ...[(sensitivity + specificity) / 2, snoring?.auc ?? NaN, sensitivity, specificity].map(
      (value) => figure(value, 'high'),
    ),
    figure(sum(misses ?? [NaN]) / outcomes.length, 'low'),
    figure(accuracy.value, 'high'),
  ]
}

async function printClips(): Promise<void> {
  const clips = readLabelledClips(labData('clips', 'labels.csv'))
  const { examples: own } = await measureClips(clips, EVERYTHING, UNWATCHED)
  const two = own.map((one) => ({ ...one, class: one.class === 'snoring' ? one.class : 'rest' }))
  const mixed = shuffled(two, new Random(1)).map((one, i) => ({ ...one, class: two[i].class }))
  const trials: Trial[] = [
    ['Default, own labels', own, DEFAULT],
    ['Default', two, DEFAULT],
    ['Default, no variants', lacking(two, { variants: [] }), DEFAULT],
    ['Default, no variants, shuffled labels', lacking(mixed, { variants: [] }), DEFAULT],
    ['Thesis', two, THESIS],
    ['Thesis, own labels', own, THESIS],
  ]
  const rows: Row[] = []
  for (const [name, examples, settings] of trials) {
    rows.push([name, ...snoreRow(await evaluate(examples, settings, { scheme: 'grouped-folds' }))])
    console.error(rows.at(-1)?.join(' '))
  }
  const rates = ['Balanced accuracy', 'AUC', 'Sensitivity', 'Specificity']
  printTable(['Method', ...rates, 'Calibration error', 'Right class'], rows)
}

interface Night {
  examples: (Example & { interval: Interval; acousticClass: string })[]
  /** Those that the detector never found are among them. */
  postApneaSounds: Interval[]
}

/** Every detected episode is an example. One that matches no true sound is `other`. */
async function readNight(name: string): Promise<Night> {
  const { truth, files } = readKnownNight(labData('studies', name))
  const source = await soundOf(await openNamedFiles({ media: files.media }, {}), {}, UNWATCHED)
  const pcm = new Int16Array(toSample(truth.duration + 60))
  let filled = 0
  const { sound } = await hearNight(source, {}, UNWATCHED, (block) => {
    pcm.set(block, filled)
    filled += block.length
  })
  const matches = matchIntervals(sound.episodes, truth.episodes)
  const context = nightContext(sound.episodes, sound)
  await prepareFeatures()
  const examples = sound.episodes.map((episode, i) => {
    const samples = toSamples(pcm.subarray(toSample(episode.start), toSample(episode.end)))
    return {
      id: `${name} ${i}`,
      class: matches.get(episode)?.class ?? 'other',
      acousticClass: episode.acousticClass,
      patient: name,
      night: name,
      interval: episode,
      features: measureFeatures(samples, EVERYTHING, context[i]),
    }
  })
  const postApneaSounds = truth.episodes.filter((episode) => episode.class === 'post_apnea')
  return { examples, postApneaSounds }
}

function postApneaRow(nights: readonly Night[], said: Map<string, string>): Row {
  const counts = nights.map(({ examples, postApneaSounds }) => {
    const alarms = examples.filter(({ id }) => said.get(id) === 'post_apnea')
    const intervals = alarms.map(({ interval }) => interval)
    return [matchIntervals(postApneaSounds, intervals).size, postApneaSounds.length, alarms.length]
  })
  const [hits, events, alarms] = [0, 1, 2].map((i) => sum(counts.map((night) => night[i])))
  const all = nights.flatMap(({ examples }) => examples)
  const right = all.filter((example) => said.get(example.id) === example.class).length
  return [
    figure(hits / events, 'high'),
    figure(hits / alarms, 'high'),
    [hits, events - hits, alarms - hits].join(', '),
    figure(right / all.length, 'high'),
  ]
}

async function printNights(): Promise<void> {
  const nights: Night[] = []
  for (const name of readdirSync(labData('studies'))) nights.push(await readNight(name))
  const all = nights.flatMap(({ examples }) => examples)
  const trials: Trial[] = [
    ['Default', all, DEFAULT],
    ['Thesis', all, THESIS],
    ['Thesis, no false-alarm rule', all, { ...THESIS, falseAlarmRule: false }],
  ]
  const rows: Row[] = []
  for (const [name, examples, settings] of trials) {
    const { outcomes } = await evaluate(examples, settings, { scheme: 'leave-one-patient-out' })
    const said = new Map(outcomes.map(({ id, predicted }) => [id, predicted]))
    rows.push([name, ...postApneaRow(nights, said)])
    console.error(rows.at(-1)?.join(' '))
  }
  const untrained = new Map(all.map(({ id, acousticClass }) => [id, acousticClass]))
  rows.push(['The detector, untrained', ...postApneaRow(nights, untrained)])
  printTable(['Method', 'Sensitivity', 'Precision', 'Hit, missed, false', 'Right class'], rows)
}

const TABLES = new Map([
  ['clips', printClips],
  ['nights', printNights],
])

const names = process.argv.length > 2 ? process.argv.slice(2) : [...TABLES.keys()]
if (!names.every((name) => TABLES.has(name))) stop('Name clips, nights, or neither for both.')
if (NO_LAB_DATA) stop('Set STERTOR_TEST_DATA to the folder of the lab data.')
prepareCommandLine()
for (const name of names) {
  await TABLES.get(name)?.()
  console.log()
}
