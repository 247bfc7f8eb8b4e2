// Times severity's features on a demo night of eight hours, and its evaluation on 83 nights.
import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { readKnownNight } from '../scripts/score-night'
import { prepareCommandLine } from '../scripts/setup/prepare'
import { ROOT, say } from '../scripts/setup/shell'
import { printTable, type Row } from '../scripts/table'
import { Random } from '../src/core/dsp/random'
import { otsuThreshold } from '../src/core/learn/otsu'
import { AUDIO_RATE_HZ } from '../src/core/model/audio'
import { trainAndEvaluate, type TrainingNight } from '../src/core/severity/training'
import type { SeverityFeatures } from '../src/core/severity/types'
import { inputOf } from '../src/core/severity/vector'
import { formatDuration } from '../src/core/time/wall-clock'
import { UNWATCHED } from '../src/library/job'
import { inputFile, runFfmpeg } from '../src/library/media/ffmpeg'
import { nightFeatures } from '../src/library/severity/night-features'
import { Library, libraryExists } from '../src/library/store/library'
import { soundPath } from '../src/library/store/study-files'
import { writeContents } from '../src/library/store/study-rows'
import { listStudies } from '../src/library/studies/studies'

const HOURS = 8
const LIMIT_MB = 500
const LIMIT_DECODES = 3
const COHORT_NIGHTS = 83
const LIMIT_EVALUATION_SECONDS = 600

interface Times {
  seconds: number
  cpuSeconds: number
}

/** In a process of its own, so that its memory does not count. */
function runCommand(...args: string[]): void {
  const cli = ['--import', 'tsx', join(ROOT, 'src', 'cli', 'index.ts')]
  const { status } = spawnSync(process.execPath, [...cli, ...args], { stdio: ['ignore', 2, 2] })
  if (status !== 0) throw new Error(`"stertor ${args[0]}" failed.`)
}

async function timed<T>(work: () => Promise<T>): Promise<Times & { result: T }> {
  const [startedMs, before] = [performance.now(), process.cpuUsage()]
  const result = await work()
  const { user, system } = process.cpuUsage(before)
  return {
    result,
    seconds: (performance.now() - startedMs) / 1000,
    cpuSeconds: (user + system) / 1e6,
  }
}

async function decode(video: string): Promise<Times> {
  const output = `-vn -ac 1 -ar ${AUDIO_RATE_HZ} -c:a pcm_s16le -f null -`.split(' ')
  const args = ['-benchmark', ...inputFile(video), ...output]
  const { seconds, result } = await timed(() => runFfmpeg({ args, logLevel: 'info' }))
  const [, user, system = 0] = /bench: utime=([\d.]+)s(?: stime=([\d.]+)s)?/.exec(result.log) ?? []
  if (!result.succeeded || !user) throw new Error(result.log)
  return { seconds, cpuSeconds: Number(user) + Number(system) }
}

async function measureNight(
  library: Library,
  id: string,
): Promise<Times & { result: SeverityFeatures }> {
  const { result, ...times } = await timed(() => nightFeatures(library, id, UNWATCHED))
  if (!result.features) throw new Error(result.reason)
  return { ...times, result: result.features }
}

/** One night's features, scattered at random. Their AHIs mean nothing, so no SVM has it easy. */
function cohortLike(features: SeverityFeatures): TrainingNight[] {
  const random = new Random(1)
  const scatter = (value: number): number => value * random.between(0.5, 1.5)
  return Array.from({ length: COHORT_NIGHTS }, (_, i) => {
    const magnitudes = features.cyclic.magnitudes.map(scatter)
    const cyclic = { ...features.cyclic, magnitudes, threshold: otsuThreshold(magnitudes) }
    const transitions = features.transitions.map((row) => row.map(scatter))
    return {
      study: String(i),
      patient: String(i),
      ahi: [2, 10, 22, 45][i % 4],
      apneasPerHour: scatter(20),
      scope: features.scope,
      ...inputOf({ ...features, transitions, cyclic }, 10),
    }
  })
}

async function measure(video: string, library: Library, id: string): Promise<void> {
  say('Measuring the night…')
  const staged = await measureNight(library, id)
  writeContents(library.db, id, { psg: null })
  const nights = [staged, await measureNight(library, id)]
  const peakMb = (process.resourceUsage().maxRSS * 1024) / 1e6
  const bare = await decode(video)
  say(`Evaluating ${COHORT_NIGHTS} nights…`)
  const cohort = cohortLike(nights[0].result)
  const evaluation = await timed(() =>
    trainAndEvaluate(cohort, { seed: 1, paper: false }, () => Promise.resolve()),
  )

  const rowOf = (name: string, { seconds, cpuSeconds }: Times, isCompared = true): Row => [
    name,
    `${seconds.toFixed(1)} s`,
    `${cpuSeconds.toFixed(1)} s`,
    ...[seconds / bare.seconds, cpuSeconds / bare.cpuSeconds].map((ratio) =>
      isCompared ? ratio.toFixed(2) : '',
    ),
  ]
  printTable(
    ['Work', 'Time', 'CPU', 'Time over decode', 'CPU over decode'],
    [
      rowOf('Bare decode', bare, false),
      ...nights.map((night) =>
        rowOf(`Features, ${night.result.scope} (${formatDuration(night.result.seconds)})`, night),
      ),
      rowOf(`Training and evaluating ${COHORT_NIGHTS} nights`, evaluation, false),
    ],
  )
  console.log(`\nPeak memory while measuring the night: ${Math.ceil(peakMb)} MB.`)

  // By CPU time, which other work on the machine does not stretch.
  const isWithinLimits =
    peakMb < LIMIT_MB &&
    nights.every(({ cpuSeconds }) => cpuSeconds <= LIMIT_DECODES * bare.cpuSeconds) &&
    evaluation.cpuSeconds < LIMIT_EVALUATION_SECONDS
  if (isWithinLimits) return
  console.error(
    `The limits are ${LIMIT_MB} MB, ${LIMIT_DECODES} decodes and ${LIMIT_EVALUATION_SECONDS} s.`,
  )
  process.exitCode = 1
}

const { keep } = parseArgs({ options: { keep: { type: 'string' } } }).values
prepareCommandLine()
const scratch = mkdtempSync(join(tmpdir(), 'stertor-bench-'))
const folder = keep ? resolve(process.env.INIT_CWD ?? '', keep) : scratch
const [nightFolder, imported] = ['night', 'library'].map((name) => join(folder, name))

try {
  if (!existsSync(join(nightFolder, 'truth.json'))) {
    runCommand('demo', '--out', nightFolder, '--hours', String(HOURS))
  }
  if (!libraryExists(imported)) runCommand('import', nightFolder, '--library', imported)

  // On a copy, so that a library that is kept stays as it is, and no kept features are found.
  copyFileSync(join(imported, 'library.sqlite'), join(scratch, 'library.sqlite'))
  const library = new Library(scratch)
  const [{ id }] = listStudies(library)
  mkdirSync(library.studyFolder(id), { recursive: true })
  symlinkSync(soundPath(join(imported, 'studies', id)), soundPath(library.studyFolder(id)))
  const [video] = readKnownNight(nightFolder).files.media
  await measure(video, library, id).finally(() => library.close())
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
