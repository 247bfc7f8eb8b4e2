// Imports a demo night of eight hours, and fails if any process grows past the memory limit.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { readKnownNight } from '../scripts/score-night'
import { prepareCommandLine } from '../scripts/setup/prepare'
import { ROOT, say, stop } from '../scripts/setup/shell'
import { printTable } from '../scripts/table'
import { AUDIO_RATE_HZ } from '../src/core/model/audio'
import { UNWATCHED } from '../src/library/job'
import { inputFile, runFfmpeg } from '../src/library/media/ffmpeg'
import { Library, libraryExists } from '../src/library/store/library'
import { importNight } from '../src/library/studies/import-night'
import { openStudy } from '../src/library/studies/studies'
import { peakMemoryDuring } from './peak-memory'

const HOURS = 8
const LIMIT_MB = 500

/** In a process of its own, so that making the night does not count as importing it. */
function writeNight(folder: string): void {
  say(`Making a demo night of ${HOURS} hours…`)
  const cli = ['--import', 'tsx', join(ROOT, 'src', 'cli', 'index.ts')]
  const demo = ['demo', '--out', folder, '--hours', String(HOURS)]
  const { status } = spawnSync(process.execPath, [...cli, ...demo], { stdio: ['ignore', 2, 2] })
  if (status !== 0) throw new Error('The demo night could not be made.')
}

async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const startedMs = performance.now()
  await work()
  return (performance.now() - startedMs) / 1000
}

/** The least that any import must do, and so a yardstick for the machine. */
async function decode(video: string): Promise<void> {
  const output = `-vn -ac 1 -ar ${AUDIO_RATE_HZ} -c:a pcm_s16le -f null -`.split(' ')
  const { succeeded, log } = await runFfmpeg({ args: [...inputFile(video), ...output] })
  if (!succeeded) throw new Error(log)
}

async function measure(nightFolder: string, library: Library): Promise<void> {
  const { media, psg, scorings = [] } = readKnownNight(nightFolder).files
  const paths = [...media, ...(psg ? [psg] : []), ...scorings]
  say('Importing it…')
  const startedMs = performance.now()
  const { result, peaksMb } = await peakMemoryDuring(() =>
    importNight(library, paths, {}, UNWATCHED),
  )
  const importSeconds = (performance.now() - startedMs) / 1000
  const decodeSeconds = await secondsFor(() => decode(media[0]))

  const { study, episodes } = openStudy(library, result.study)
  const megabytes = (peak: number | null): string =>
    peak === null ? 'measured on Linux only' : `${Math.ceil(peak)} MB`
  printTable(
    ['Measure', 'Result'],
    [
      ['Episodes', episodes.length],
      ['Sync', study.sync?.status ?? '–'],
      ['Peak memory of Stertor', megabytes(peaksMb.own)],
      ['Peak memory of ffmpeg', megabytes(peaksMb.children)],
      ['Import', `${importSeconds.toFixed(1)} s`],
      ['Bare decode', `${decodeSeconds.toFixed(1)} s`],
      ['Import over bare decode', (importSeconds / decodeSeconds).toFixed(1)],
    ],
  )
  if (Math.max(peaksMb.own, peaksMb.children ?? 0) < LIMIT_MB) return
  console.error(`A process grew past ${LIMIT_MB} MB.`)
  process.exitCode = 1
}

const { keep } = parseArgs({ options: { keep: { type: 'string' } } }).values
prepareCommandLine()
const folder = keep
  ? resolve(process.env.INIT_CWD ?? '', keep)
  : mkdtempSync(join(tmpdir(), 'stertor-bench-'))
const [nightFolder, libraryFolder] = ['night', 'library'].map((name) => join(folder, name))
if (libraryExists(libraryFolder)) stop(`${libraryFolder} is already a library. Remove it first.`)

try {
  if (!existsSync(join(nightFolder, 'truth.json'))) writeNight(nightFolder)
  const library = new Library(libraryFolder)
  await measure(nightFolder, library).finally(() => library.close())
} finally {
  if (!keep) rmSync(folder, { recursive: true, force: true })
}
