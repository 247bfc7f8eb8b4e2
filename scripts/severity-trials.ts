// Evaluates severity on seeded synthetic nights, and fails if it is poor, or learns shuffled labels.
import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { deserialize, serialize } from 'node:v8'
import { Random } from '../src/core/dsp/random'
import { mean } from '../src/core/dsp/statistics'
import { shuffled } from '../src/core/learn/rows'
import { SEVERITIES } from '../src/core/severity/classes'
import { featuresOf } from '../src/core/severity/features'
import { FEATURE_VERSION } from '../src/core/severity/grid'
import { trainAndEvaluate, type Trained, type TrainingNight } from '../src/core/severity/training'
import type { PauseSeconds, SeverityScores } from '../src/core/severity/types'
import { inputOf } from '../src/core/severity/vector'
import { describeShare } from '../src/core/severity/words'
import { writeWholeFile } from '../src/library/files/write-file'
import { hearTrial, type TrialNight } from './severity-nights'
import { figure, printTable, type Row } from './table'

const NIGHTS = 40
const HOURS = 2
const SHUFFLES = 5
const LEAST_ACCURACY = 0.8

/** Chance is 0.25, and the mean of a few shuffles scatters. */
const MOST_SHUFFLED_ACCURACY = 0.35

const { keep, first } = parseArgs({
  options: { keep: { type: 'string' }, first: { type: 'string', default: '1' } },
}).values

function show(text: string): Promise<void> {
  if (process.stderr.isTTY) process.stderr.write(`${text}\x1b[K\r`)
  return Promise.resolve()
}

async function trialNight(seed: number): Promise<TrialNight> {
  if (!keep) return hearTrial(seed, HOURS)
  const folder = resolve(process.env.INIT_CWD ?? '', keep)
  const path = join(folder, `night-${seed}-${HOURS}h-version-${FEATURE_VERSION}`)
  mkdirSync(folder, { recursive: true })
  if (!existsSync(path)) writeWholeFile(path, [serialize(await hearTrial(seed, HOURS))])
  return deserialize(readFileSync(path)) as TrialNight
}

const trials: TrialNight[] = []
for (let i = 0; i < NIGHTS; i++) {
  await show(`Night ${i + 1} of ${NIGHTS}`)
  trials.push(await trialNight(Number(first) + i))
}

function nightsWith(pauseSeconds: PauseSeconds): TrainingNight[] {
  return trials.map(({ ahi, apneasPerHour, scope, heard }, i) => {
    const { features } = featuresOf(scope, heard)
    if (scope.reason !== null || !features || apneasPerHour === null) {
      throw new Error(`Night ${i + 1} was too poor to judge.`)
    }
    const names = { study: String(i), patient: String(i) }
    return { ...names, ahi, apneasPerHour, scope: scope.scope, ...inputOf(features, pauseSeconds) }
  })
}

function train(name: string, nights: TrainingNight[]): Promise<Trained> {
  const pace = (share: number): Promise<void> => show(`${name}: ${Math.floor(100 * share)}%`)
  return trainAndEvaluate(nights, { seed: 1, paper: true }, pace)
}

function rowOf(name: string, scores: SeverityScores | null): Row[] {
  if (!scores) return []
  const { sensitivity, specificity } = scores.screen
  const counts = [sensitivity, specificity].map(({ count, of }) => `${count} of ${of}`)
  return [[name, describeShare(scores.accuracy), ...counts]]
}

const nights = nightsWith(10)
const { evaluation, features } = await train('Evaluating', nights)
const published = (await train('With pauses of 20 s', nightsWith(20))).evaluation
const shuffles: { nested: number; optimistic: number }[] = []
for (let seed = 1; seed <= SHUFFLES; seed++) {
  const others = shuffled(nights, new Random(seed))
  const relabelled = nights.map((night, i) => ({ ...night, ahi: others[i].ahi }))
  const { nested, optimistic } = (await train(`Shuffle ${seed}`, relabelled)).evaluation
  shuffles.push({ nested: nested.accuracy.value, optimistic: optimistic?.accuracy.value ?? NaN })
}

printTable(
  ['Evaluation', 'Four classes', 'Apnea found', 'Normal found'],
  [
    ...rowOf('Nested', evaluation.nested),
    ...rowOf('The paper’s way (optimistic)', evaluation.optimistic),
    ...rowOf('Nested, pauses of 20 s', published.nested),
    ...rowOf('The paper’s way, pauses of 20 s', published.optimistic),
    ...rowOf('Acoustic apneas per hour', evaluation.baseline),
    ...rowOf('The same, with learnt borders', evaluation.fittedBaseline),
  ],
)
console.log()
printTable(
  ['Scored, estimated', ...SEVERITIES],
  evaluation.nested.confusion.map((row, truth) => [SEVERITIES[truth], ...row]),
)
console.log()
const ways = { nested: 'Nested', optimistic: 'The paper’s way' }
printTable(
  ['Shuffled labels', 'Mean accuracy', 'Each shuffle'],
  (['nested', 'optimistic'] as const).map((way) => {
    const accuracies = shuffles.map((shuffle) => shuffle[way])
    const each = accuracies.map((value) => figure(value, 'low')).join(', ')
    return [ways[way], figure(mean(accuracies), 'low'), each]
  }),
)
console.log(`\nChosen on all nights: ${features.map(({ name }) => name).join('; ')}.`)

if (
  evaluation.nested.accuracy.value < LEAST_ACCURACY ||
  mean(shuffles.map(({ nested }) => nested)) > MOST_SHUFFLED_ACCURACY
) {
  process.exitCode = 1
}
