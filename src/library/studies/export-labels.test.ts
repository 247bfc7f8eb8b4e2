import { parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import iconv from 'iconv-lite'
import { spawnSync } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { forDamaged } from '../../../test/mutations'
import { sheetRows, xlsx } from '../../../test/scoring-files'
import { scratchFolders } from '../../../test/scratch'
import { writeSmallNight } from '../../../test/small-night'
import { FormatError } from '../../core/errors'
import { sourceOfBytes } from '../../core/formats/byte-source'
import { NO_LABEL, change } from '../../core/labels/edit'
import { Ledger } from '../../core/labels/ledger'
import { toSampleRange } from '../../core/model/audio'
import { AXES, EXPORT_FORMATS } from '../../core/model/export'
import { toPsgTime } from '../../core/time/sync-map'
import { readLabelsCsv } from '../files/labels-csv'
import { recogniseFile } from '../files/recognise'
import { UNWATCHED } from '../job'
import { Library } from '../store/library'
import { writeSettings } from '../store/settings'
import { exportLabels } from './export-labels'
import { importLabels } from './import-labels'
import { importNight } from './import-night'
import { openStudy, saveEdits, setManualSync } from './studies'

const freshFolder = scratchFolders()
const FORMATS = Object.keys(EXPORT_FORMATS)
const NOTES = ['=1+1', '-3 dB; "leise", ğ\nline 2', "'quoted", '@Ada', ' =2']

/** The sound starts before the PSG, drifts and stalls. */
const ANCHORS = [
  [0, -9.3],
  [60, 50.71],
  [60, 80.2],
  [120, 140.19],
].map(([audio, psg]) => ({ audio, psg }))

const unlabelled = freshFolder()
const opened = []
let id, library

function copyOfUnlabelled() {
  const folder = freshFolder()
  cpSync(unlabelled, folder, { recursive: true })
  opened.push(new Library(folder))
  return opened.at(-1)
}

function ledgerOf(from) {
  const { episodes, edits } = openStudy(from, id)
  return new Ledger(episodes, edits)
}

function labelsIn(from, fields = ['class', 'unsure']) {
  const ledger = ledgerOf(from)
  return ledger.episodes.map((episode) => [
    toSampleRange(episode),
    ...fields.map((field) => ledger.verdict(episode.id)?.[field]),
  ])
}

function exported(format, axis = 'audio') {
  const path = join(freshFolder(), `labels.${EXPORT_FORMATS[format].extension}`)
  exportLabels(library, id, path, { format, axis })
  return path
}

beforeAll(async () => {
  const { sound, psg } = writeSmallNight(freshFolder())
  const first = new Library(unlabelled)
  id = (await importNight(first, [sound, psg], {}, UNWATCHED)).study
  setManualSync(first, id, ANCHORS)
  writeSettings(first, { labClasses: [{ id: 'wake', name: 'Wake', meaning: '' }] })
  first.close()

  library = copyOfUnlabelled()
  const { episodes } = openStudy(library, id)
  const { startSample, endSample } = toSampleRange(episodes[1])
  const bounds = [
    { episodeId: episodes[1].id, bounds: { startSample: startSample + 37, endSample } },
    { episodeId: randomUUID(), bounds: { startSample: 1, endSample: 803 } },
  ]
  const chosen = [...episodes.slice(0, 3), ...episodes.slice(-2), { id: bounds[1].episodeId }]
  const labels = chosen.map((episode, i) => ({
    ...NO_LABEL,
    episodeId: episode.id,
    class: ['snore', 'hypopnea', 'wake', 'post_apnea'][i % 4],
    unsure: i === 1,
    note: NOTES[i] ?? '',
    adjudication: i === 3,
  }))
  saveEdits(library, id, [
    { ...change('label', { labels, bounds }), id: randomUUID(), rater: '+Şule', atMs: 1 },
  ])
})

afterAll(() => opened.forEach((one) => one.close()))

describe.each(AXES)('on the %s axis', (axis) => {
  const timesOf = ({ start, end }) =>
    [start, end].map((time) => expect.closeTo(axis === 'psg' ? toPsgTime(ANCHORS, time) : time, 5))

  test.each(FORMATS)('%s holds every episode, and imports again to the sample', async (format) => {
    const path = exported(format, axis)
    const { kind, events } = (await recogniseFile(path)).scoring
    expect(kind).toBe('labels')
    expect(events.map(({ start, end }) => [start, end])).toEqual(
      ledgerOf(library).episodes.map(timesOf),
    )

    const other = copyOfUnlabelled()
    const options = { axis, rater: 'Bo' }
    expect(await importLabels(other, id, path, options)).toMatchObject({ labels: 6, reshaped: 2 })
    expect(labelsIn(other)).toEqual(labelsIn(library))
    expect(await importLabels(other, id, path, options)).toMatchObject({ labels: 0, reshaped: 0 })
  })

  test('a track is refused on the other axis', async () => {
    const wrong = { axis: AXES.find((other) => other !== axis), rater: 'Bo' }
    const importing = importLabels(copyOfUnlabelled(), id, exported('audacity', axis), wrong)
    await expect(importing).rejects.toThrow(new RegExp(`on the ${axis} axis`, 'i'))
  })
})

const PYTHON = ['/usr/bin/python3', 'python3'].find(
  (python) =>
    spawnSync(python, ['-c', 'import importlib.util as u; u.find_spec("mne").name']).status === 0,
)
if (!PYTHON) console.warn('Skipping the test with MNE: python3-mne is absent.')

test.skipIf(!PYTHON)('MNE reads the exported EDF+ with the same times', async () => {
  const paths = AXES.map((axis) => exported('edf', axis))
  const script = `import json, sys, mne
lists = [mne.read_annotations(path) for path in sys.argv[1:]]
print(json.dumps([[[a["onset"], a["onset"] + a["duration"], a["description"]] for a in l] for l in lists]))`
  const { stdout, stderr } = spawnSync(PYTHON, ['-c', script, ...paths], { encoding: 'utf8' })
  expect(stdout, stderr).not.toBe('')
  for (const [i, read] of JSON.parse(stdout).entries()) {
    const { events } = (await recogniseFile(exported('audacity', AXES[i]))).scoring
    expect(read).toEqual(
      events.map((e) => [expect.closeTo(e.start, 6), expect.closeTo(e.end, 6), e.label]),
    )
  }
})

describe('the CSV', () => {
  const ALL_FIELDS = ['class', 'unsure', 'note', 'rater', 'adjudication', 'origin']
  const cells = () => parse(readFileSync(exported('csv')), { bom: true })
  const withColumn = (rows, name, edit) =>
    rows.map((row, i) => row.map((cell, k) => (i > 0 && rows[0][k] === name ? edit(cell) : cell)))

  async function importedFrom(content, options = {}) {
    const [other, path] = [copyOfUnlabelled(), join(freshFolder(), 'saved.csv')]
    writeFileSync(path, content)
    await importLabels(other, id, path, { axis: 'audio', ...options })
    return labelsIn(other, ALL_FIELDS)
  }

  test('has no cell that a spreadsheet would run', () => {
    const text = cells().flat()
    expect(text).toContain("'=1+1")
    expect(text.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([])
  })

  test.each(
    Object.entries({
      'as it is': (rows) => stringify(rows),
      'with semicolons, in a Windows code page': (rows) =>
        iconv.encode(
          stringify(rows, { delimiter: ';', record_delimiter: 'windows', quoted: true }),
          'windows-1254',
        ),
      'with tabs, as UTF-16': (rows) =>
        iconv.encode(stringify(rows, { delimiter: '\t' }), 'utf-16'),
      'with a title, empty rows and headers in capitals': ([header, ...rows]) =>
        stringify([
          ['Night 3; mine'],
          [],
          header.map((name) => name.toUpperCase()),
          ['', ''],
          ...rows,
        ]),
      'with thousands marks and TRUE': (rows) =>
        stringify(
          withColumn(
            withColumn(rows, 'start_sample', (cell) => Number(cell).toLocaleString('de')),
            'unsure',
            (cell) => (cell === '1' ? 'TRUE' : 'FALSE'),
          ),
        ),
    }),
  )('keeps raters, notes and adjudications when saved %s', async (_, save) => {
    expect(await importedFrom(save(cells()))).toEqual(labelsIn(library, ALL_FIELDS))
  })

  test('is read from a workbook', async () => {
    const classesOf = (labels) => labels.map((label) => label.slice(0, 3))
    const labels = await importedFrom(xlsx([sheetRows(cells())]))
    expect(classesOf(labels)).toEqual(labelsIn(library))
  })

  test('takes a class that was typed over a proposal for a label', async () => {
    const labels = await importedFrom(stringify(withColumn(cells(), 'class', () => 'Recovery')), {
      rater: 'Bo',
    })
    expect(new Set(labels.map(([, name]) => name))).toEqual(new Set(['recovery']))
  })

  test.each([
    ['start_sample', '1.2E+06', /line 2 has "1.2E\+06" as its start_sample/],
    ['end_sample', '99999999', /line 2 .* outside the night/],
    ['status', 'maybe', /line 2 has "maybe" as its status/],
    ['rater', 'Zo\uFFFD', /line 2 .* as its rater.*UTF-8/],
    ['class', 'purr', /line 2 has the class "purr"/],
    ['study', 'abcdefabcdef', /labels of study abcdefabcdef/],
  ])('is refused where its %s is %s', async (column, value, message) => {
    const content = stringify(withColumn(cells(), column, () => value))
    await expect(importedFrom(content, { rater: 'Bo' })).rejects.toThrow(message)
  })

  test('gives a result or a clear error when damaged', () => {
    forDamaged(stringify(cells().slice(0, 5)), (bytes) => {
      try {
        const rows = readLabelsCsv(sourceOfBytes(bytes)) ?? []
        expect(rows.every((row) => Number.isInteger(row.startSample + row.endSample))).toBe(true)
      } catch (error) {
        if (!(error instanceof FormatError)) throw error
        expect(error.message).toMatch(/^[a-z][^]*\.$/)
      }
    })
  })
})
