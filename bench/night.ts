// Imports a night, and holds its time against that of decoding it. Exits with 1 on a missed limit.
import { spawnSync } from 'node:child_process'
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { build, prepareCommandLine } from '../scripts/setup/prepare'
import { ROOT, say, stop } from '../scripts/setup/shell'
import { printTable, type Row } from '../scripts/table'
import { inWorkFolder } from '../scripts/work-folder'
import { median } from '../src/core/dsp/statistics'
import { AUDIO_RATE_HZ } from '../src/core/model/audio'
import { locateFfmpeg } from '../src/library/media/locate-ffmpeg'
import { loudnessPath, readLoudness } from '../src/library/store/study-files'
import { cameraNight, repeated, type CameraNight } from './camera-night'
import { measureRun, type Run } from './measure-run'

const LONG_NIGHTS = 10
const IMPORTED = 'imported'

/** The two filters come from two implementations of Remez's exchange. */
const SAME_LOUDNESS_DB = 0.1

type Round = Record<'floor' | 'sound' | 'withPsg' | 'numpy', Run>

function findPython(): string {
  const hasScipy = (python: string): boolean =>
    spawnSync(python, ['-c', 'import scipy']).status === 0
  return (
    ['python3', '/usr/bin/python3'].find(hasScipy) ??
    stop('The benchmark needs Python with SciPy. On Debian: apt-get install python3-scipy')
  )
}

function importInto(library: string, ...files: string[]): Promise<Run> {
  rmSync(library, { recursive: true, force: true })
  const stertor = join(ROOT, 'bin', 'stertor.js')
  return measureRun(process.execPath, [stertor, 'import', '--library', library, ...files])
}

async function decode(video: string, folder: string): Promise<Run> {
  const path = join(folder, 'floor.wav')
  const output = `-vn -ac 1 -ar ${AUDIO_RATE_HZ} -c:a pcm_s16le -y`.split(' ')
  const run = await measureRun(locateFfmpeg(), ['-v', 'error', '-i', video, ...output, path])
  rmSync(path)
  return run
}

/** A comparison of speed means nothing unless both did the same work. */
function checkSameLoudness(library: string, folder: string): void {
  const [study] = readdirSync(join(library, 'studies'))
  const [own, numpy] = [join(library, 'studies', study), folder].map(readLoudness)
  const differ = numpy.some((db, i) => Math.abs(db - own[i]) > SAME_LOUDNESS_DB)
  if (differ || numpy.length < 0.999 * own.length) throw new Error('NumPy heard another loudness')
}

async function measureRound(night: CameraNight, folder: string, python: string): Promise<Round> {
  const library = join(folder, IMPORTED)
  const reference = [join(ROOT, 'bench', 'reference.py'), locateFfmpeg(), night.video]
  const round = {
    sound: await importInto(library, night.video),
    floor: await decode(night.video, folder),
    withPsg: await importInto(library, night.video, night.psg, night.scoring),
    numpy: await measureRun(python, [...reference, loudnessPath(folder)]),
  }
  checkSameLoudness(library, folder)
  return round
}

/** Rounded up, so that a miss never prints as a pass. */
function judged(
  measure: string,
  value: number,
  must: number,
  aim: number | null,
  unit: '×' | ' MB',
): Row {
  if (value > must) process.exitCode = 1
  const shown = unit === '×' ? (Math.ceil(100 * value) / 100).toFixed(2) : Math.ceil(value)
  const verdict = (limit: number): string => `${limit}${unit}, ${value <= limit ? 'met' : 'missed'}`
  if (Number.isNaN(value)) return [measure, 'on Linux only', '', '']
  return [measure, `${shown}${unit}`, verdict(must), aim === null ? '' : verdict(aim)]
}

function printResults(rounds: Round[], long: Run | null): void {
  const ratio = (a: keyof Round, b: keyof Round): number =>
    median(rounds.map((round) => round[a].seconds / round[b].seconds))
  const typical = (name: keyof Round): Run => ({
    seconds: median(rounds.map((round) => round[name].seconds)),
    ownMb: Math.max(...rounds.map((round) => round[name].ownMb)),
    childrenMb: Math.max(...rounds.map((round) => round[name].childrenMb)),
  })
  const peakMb = (...runs: Run[]): number =>
    Math.max(...runs.flatMap((run) => [run.ownMb, run.childrenMb]))
  const [sound, withPsg, numpy] = [typical('sound'), typical('withPsg'), typical('numpy')]
  printTable(
    ['Measure', 'Result', 'Must', 'Aim'],
    [
      judged('Import and analysis, against the floor', ratio('sound', 'floor'), 1.5, 1.1, '×'),
      judged('The same with a PSG', ratio('withPsg', 'floor'), 1.7, 1.2, '×'),
      judged('Peak memory of any process', peakMb(sound, withPsg), 500, 250, ' MB'),
      judged('Time, against NumPy and SciPy', ratio('sound', 'numpy'), 1, null, '×'),
      judged('Memory, against NumPy and SciPy', peakMb(sound) / peakMb(numpy), 1, null, '×'),
      ...(long
        ? [
            judged('80 h against 8 h', long.seconds / sound.seconds, 11, 10, '×'),
            judged('Peak memory at 80 h', peakMb(long), 1000, Math.ceil(peakMb(sound)), ' MB'),
          ]
        : []),
    ],
  )
  const row = (name: string, { seconds, ownMb, childrenMb }: Run): Row => [
    name,
    `${seconds.toFixed(1)} s`,
    ...[ownMb, childrenMb].map((mb) => (mb > 0 ? `${Math.ceil(mb)} MB` : '–')),
  ]
  console.log()
  printTable(
    ['Run', 'Time', 'Its memory', 'Its ffmpeg’s'],
    [
      row('The floor', typical('floor')),
      row('Import', sound),
      row('Import with a PSG', withPsg),
      row('NumPy and SciPy', numpy),
      ...(long ? [row('Import of 80 h', long)] : []),
    ],
  )
}

const options = parseArgs({
  options: {
    keep: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    short: { type: 'boolean' },
  },
}).values
const python = findPython()
prepareCommandLine()
build()
await inWorkFolder(options.keep, async (folder) => {
  const library = join(folder, IMPORTED)
  const night = await cameraNight(join(folder, 'night'))
  const longVideo = options.short ? null : await repeated(night.video, LONG_NIGHTS)
  const rounds: Round[] = []
  while (rounds.length < Number(options.rounds)) {
    say(`Round ${rounds.length + 1} of ${options.rounds}…`)
    rounds.push(await measureRound(night, folder, python))
  }
  if (longVideo) say('Importing 80 hours…')
  printResults(rounds, longVideo === null ? null : await importInto(library, longVideo))
  rmSync(library, { recursive: true })
})
