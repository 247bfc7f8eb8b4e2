// Each input just past its limit, in one process with a small heap and a cap on its CPU time.
import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pack } from 'tar-stream'
import { beforeAll, expect, test, vi } from 'vitest'
import { MAX_NIGHT_FILES } from '../src/core/limits'
import { toSample } from '../src/core/model/audio'
import { wavFile } from '../src/core/sets/wav'
import { MANIFEST_NAME } from '../src/library/bundles/manifest'
import { UNWATCHED } from '../src/library/job'
import { SoundWriter } from '../src/library/media/sound-writer'
import { findNights } from '../src/library/night/find-nights'
import { openNight } from '../src/library/night/open-night'
import { edfBytes } from './edf-files'
import { sheetRows, xlsx } from './scoring-files'
import { scratchFolders } from './scratch'

// A folder at the true limit takes too long to make.
vi.mock('../src/core/limits', async (actual) => ({ ...(await actual()), MAX_FOLDER_FILES: 20 }))

const HEAP_MB = 256
const PEAK_MB = 700
/** For all cases together, which take a fraction of it. */
const CPU_SECONDS = 60

const folder = scratchFolders()

/** Filled up to `size` with zeros, which take no room on the disk. */
function file(content, size = 0, name = 'input') {
  const path = join(folder(), name)
  writeFileSync(path, content)
  if (size > 0) truncateSync(path, size)
  return path
}

const numbered = (count, textOf) => Array.from({ length: count }, (_, i) => textOf(i)).join('')
const inspect = (...args) => ['inspect', file(...args)]
const train = (...args) => ['train', '--clips', file(...args), '--out', join(folder(), 'model')]
const inLibrary = (...args) => [...args, '--library', folder()]

/** Silence, in a WAV whose header gives no length. */
function recording(hours, name) {
  const header = wavFile(new Int16Array(0))
  return file(header, header.length + 2 * toSample(hours * 3600), name)
}

const FLOW = { label: 'Flow', samples: 1 }

/** Each of `records` is the whole of one record. */
function annotations(records) {
  const bytes = records.at(-1).length + (records.at(-1).length % 2)
  const signals = [{ label: 'EDF Annotations', samples: bytes / 2 }]
  const header = edfBytes({ signals, records: 0, count: records.length, reserved: 'EDF+D' })
  const data = records.map((text) => text.replaceAll('|', '\x14').padEnd(bytes, '\0'))
  return Buffer.concat([header, Buffer.from(data.join(''))])
}

async function manifestOf(size) {
  const archive = pack()
  archive.entry({ name: MANIFEST_NAME, size }).write('{')
  const [header] = await once(archive, 'data')
  return file(header, size + 1024)
}

const ROWS = '1\t2\tApnea\n'.repeat(7000)
const TABLE = `Start,Duration,Event\n${'10,12,Apnea\n'.repeat(6000)}`
const LABELS = 'class,status,rater,note,start_sample,end_sample\n'
const LABEL = 'snore,label,Ada,,1,2\n'
const xml = (content) => `<CMPStudyConfig>${content}</CMPStudyConfig>`

const REFUSALS = [
  ['a scoring’s size', 'over 16 MB', () => inspect(ROWS, 2 ** 33)],
  ['a scoring’s lines', 'over 300,000 lines', () => inspect(ROWS + '\n'.repeat(1e6))],
  ['a line', 'line 7001 has over 50,000', () => inspect(ROWS + '9'.repeat(1e6))],
  ['a scoring’s times', 'over a month', () => inspect(`${ROWS}1\t1e9\tApnea\n`)],
  [
    'a table’s cells',
    'over 10,000,000 cells',
    () => inspect(TABLE + `"a"${','.repeat(49_000)}\n`.repeat(300)),
  ],
  ['a table’s columns', 'is not a video', () => inspect(`${'Start,'.repeat(100)}${TABLE}`)],
  ['XML tags', 'over 1,000,000 XML tags', () => inspect(xml('<a>'.repeat(5e6)))],
  ['an XML tag', 'XML tag of over', () => inspect(xml(`<a b="${'x'.repeat(15e6)}"/>`))],
  ['an XML text', 'XML tag of over', () => inspect(xml('x'.repeat(2e6)))],
  ['a workbook, packed', 'over 24 MB', () => inspect(xlsx(['']), 2 ** 33)],
  ['a workbook, unpacked', 'over 24 MB', () => inspect(xlsx([' '.repeat(26e6)]))],
  [
    'a workbook that repeats a text',
    'over 24 MB',
    () =>
      inspect(
        xlsx([`<row>${'<c t="s"><v>0</v></c>'.repeat(200)}</row>`], {
          'xl/sharedStrings.xml': `<sst><si><t>${'x'.repeat(200_000)}</t></si></sst>`,
        }),
      ),
  ],
  [
    'the tags of all sheets',
    'over 1,000,000 XML tags',
    () => inspect(xlsx(Array(2).fill('<a/>'.repeat(6e5)))),
  ],
  ['a workbook’s sheets', 'over 1,000 sheets', () => inspect(xlsx(Array(1001).fill('')))],
  [
    'a workbook’s rows',
    'over 300,000 lines',
    () => inspect(xlsx([`${sheetRows([[1, 2, 'Apnea']])}<row r="999999"><c><v>1</v></c></row>`])),
  ],
  ['labels’ size', 'over 64 MB', () => inspect(LABELS + LABEL.repeat(4000), 2 ** 33)],
  ['labels’ lines', 'over 300,000 lines', () => inspect(LABELS + '\r'.repeat(3e7))],
  [
    'labels’ raters',
    'over 100 raters',
    () => inspect(LABELS + numbered(101, (i) => LABEL.replace('Ada', i))),
  ],
  [
    'a rater’s name',
    'line 2 has a rater of over 100',
    () => inspect(LABELS + LABEL.replace('Ada', 'a'.repeat(101))),
  ],
  [
    'a note',
    'line 2 has a note of over 2,000',
    () => inspect(LABELS + LABEL.replace(',,', `,${'a'.repeat(2001)},`)),
  ],
  [
    'an EDF’s channels',
    'over 1,000 channels',
    () => inspect(edfBytes({ signals: Array(1001).fill(FLOW) })),
  ],
  [
    'an EDF’s records',
    'over 50,000,000 records',
    () => inspect(edfBytes({ lists: ['+0||'], count: -1 }), 2 ** 33),
  ],
  [
    'an EDF’s gaps',
    'over 100,000 gaps',
    () => inspect(annotations(Array.from({ length: 100_002 }, (_, i) => `+${2 * i}||`))),
  ],
  [
    'an EDF’s annotations',
    'over 300,000 annotations',
    () => inspect(annotations([`+0||${'a|'.repeat(4e6)}`])),
  ],
  [
    'the annotations of a record',
    'over 8 MB of annotations',
    () =>
      inspect(
        edfBytes({ signals: [{ label: 'EDF Annotations', samples: 99_999_999 }], records: 0 }),
        2 ** 28,
      ),
  ],
  [
    'the text of all annotations',
    'over 8 MB of annotations',
    () => inspect(annotations(Array(9).fill(`+0||${'a'.repeat(1e6)}|`))),
  ],
  ['an EDF’s times', 'over a month', () => inspect(edfBytes({ signals: [FLOW], seconds: 1e6 }))],
  [
    'a PSG’s length',
    'it lasts over 120 hours',
    () => inLibrary('import', file(edfBytes({ signals: [FLOW], lists: ['+0||', '+999999||'] }))),
  ],
  [
    'a recording’s length',
    'long.wav: it lasts over 120 hours',
    () => ['analyze', recording(121, 'long.wav')],
  ],
  [
    'the length of the parts',
    '2.wav: with the parts before it, it lasts over 120 hours',
    () => inLibrary('import', recording(61, '1.wav'), recording(60, '2.wav')),
  ],
  [
    'a night’s files',
    'over 10,000 files',
    () => ['analyze', ...Array(MAX_NIGHT_FILES + 1).fill('part.wav')],
  ],
  [
    'a pseudonym',
    '100 characters',
    () => inLibrary('import', recording(0.001, 'a.wav'), '--patient', 'a'.repeat(101)),
  ],
  [
    'a list of nights',
    'over 64 MB',
    () => ['pack', '--list', file('{', 2 ** 33), '--line', '1', '--out', folder()],
  ],
  [
    'a list of patients',
    'over 300,000 lines',
    () => {
      const list = file(`path,patient${'\n'.repeat(1e6)}`)
      return inLibrary('import', dirname(recording(1, 'a.wav')), '--patient-list', list)
    },
  ],
  ['a clip list’s size', 'over 128 MB', () => train('file,label,source\n', 2 ** 33)],
  ['a clip list’s lines', 'over 1,000,000 lines', () => train(`file${'\n'.repeat(5e6)}`)],
  [
    'a clip list’s clips',
    'over 500,000 clips',
    () => train(`file,label,source\n${'a\n'.repeat(500_001)}`),
  ],
  [
    'a clip’s length',
    'over 5 minutes',
    () => {
      const list = `${recording(1, 'a.wav')}.csv`
      writeFileSync(list, 'file,label,source\na.wav,a,a\n')
      return inLibrary('set', 'import', list, '--name', 'Long')
    },
  ],
  ['a bundle’s labels', 'over 256 MB', async () => inLibrary('merge', await manifestOf(2 ** 32))],
  [
    'a model’s size',
    'over 256 MB',
    () => ['classify', '--model', file('{', 2 ** 33), '--clips', file('file\na.wav')],
  ],
]

const RAGGED = `Scoring of one night\nStart,Duration,Event,Note,More\n${numbered(
  10_000,
  (i) => `${i},1,"Snore"${',a'.repeat(i % 3)}\n`,
)}`

let outcomes, stderr
beforeAll(async () => {
  const commands = [...(await Promise.all(REFUSALS.map(([, , make]) => make()))), inspect(RAGGED)]
  const node = [
    ...[process.execPath, `--max-old-space-size=${HEAP_MB}`, '--import', 'tsx'],
    ...['test/fixtures/commands-process.ts', file(JSON.stringify(commands))],
  ]
  const capped = ['sh', '-c', `ulimit -t ${CPU_SECONDS} && exec "$@"`, 'sh', ...node]
  const [program, ...args] = process.platform === 'win32' ? node : capped
  const child = spawnSync(program, args, { encoding: 'utf8' })
  outcomes = (child.stdout.match(/.+/g) ?? []).map((line) => JSON.parse(line))
  stderr = child.stderr
  const most = (key) => Math.max(...outcomes.slice(0, -1).map((outcome) => outcome[key])).toFixed(1)
  console.log(`Refusals took at most ${most('cpuSeconds')} s of CPU and ${most('peakMb')} MB.`)
})

test.each(REFUSALS.map(([name, words], i) => [name, words, i]))(
  'refuses %s past the limit',
  (_, words, i) => {
    expect(outcomes[i], stderr).toMatchObject({ status: 1 })
    expect(outcomes[i].printed).toMatch(words)
    expect(outcomes[i].peakMb).toBeLessThan(PEAK_MB)
  },
)

test('reads a long table of ragged rows under the same caps', () => {
  expect(outcomes[REFUSALS.length], stderr).toMatchObject({ status: 0 })
})

test('refuses a folder past the limit, though it holds only folders', async () => {
  const root = folder()
  for (let i = 0; i < 20; i++) mkdirSync(join(root, `${i}`))
  await expect(findNights([root], {}, UNWATCHED)).rejects.toThrow('over 20 files and folders')
})

test('refuses sound whose timestamps run past the limit, whatever its header said', () => {
  expect(() => new SoundWriter(() => {}).silenceUntil(toSample(121 * 3600))).toThrow('120 hours')
})

test('admits a night of 80 hours, in one file or in parts', async () => {
  const psg = file(edfBytes({ signals: [FLOW], records: 80, seconds: 3600 }))
  for (const hours of [[80], [50, 30]]) {
    const paths = hours.map((length, i) => recording(length, `${i}.wav`))
    const { parts } = await openNight([...paths, psg], {})
    expect(parts.map(({ estimatedSeconds }) => estimatedSeconds / 3600)).toEqual(hours)
  }
})
