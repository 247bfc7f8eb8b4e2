import { randomUUID } from 'node:crypto'
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { edfBytes } from '../../../test/edf-files'
import { ffmpeg, picture, record } from '../../../test/media-files'
import { scratchFolders } from '../../../test/scratch'
import { filesIn, wavBytes, writeSmallNight } from '../../../test/small-night'
import { CancelledError } from '../../core/errors'
import { NO_LABEL, change } from '../../core/labels/edit'
import { exportBundle } from '../bundles/export-bundle'
import { messageFor } from '../files/file-errors'
import { UNWATCHED } from '../job'
import { SYNCING } from '../night/analyse-night'
import { filesOfOneNight } from '../night/find-nights'
import { Library } from '../store/library'
import { exportAudit } from './export-audit'
import { exportLabels } from './export-labels'
import { importNight } from './import-night'
import { planImport } from './preview-night'
import { listStudies, openStudy, saveEdits } from './studies'
import { attachFiles } from './update-psg'

const freshFolder = scratchFolders()
const night = writeSmallNight(freshFolder())
const ALL = [night.scoring, night.sound, night.psg]

function written(name, content, folder = freshFolder()) {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

function freshLibrary() {
  const library = new Library(freshFolder())
  onTestFinished(() => library.close())
  return library
}

async function libraryWith(paths, choices = {}) {
  const library = freshLibrary()
  const { study: id } = await importNight(library, paths, choices, UNWATCHED)
  return { library, id, open: () => openStudy(library, id) }
}

function label(library, id) {
  const episodeId = openStudy(library, id).episodes[0].id
  const labels = [{ ...NO_LABEL, class: 'hypopnea', episodeId, adjudication: false }]
  saveEdits(library, id, [
    { ...change('label', { labels }), id: randomUUID(), rater: 'Ada', atMs: 1 },
  ])
}

const stateOf = (library) => ({
  studies: listStudies(library).map(({ id }) => openStudy(library, id)),
  files: filesIn(library.folder).map(({ path }) => path),
})

function cancelledAt(step) {
  const controller = new AbortController()
  return { signal: controller.signal, report: (now) => step.test(now) && controller.abort() }
}

test('a PSG and a scoring can be added and replaced, and nothing heard or labelled moves', async () => {
  const { library, id, open } = await libraryWith([night.sound])
  label(library, id)
  const heard = ({ study, episodes }) => [episodes, study.apneas, study.levels]
  const before = open()
  const whole = (await libraryWith(ALL)).open()
  expect(before.study.apneas).not.toEqual([])
  expect(heard(whole)).toEqual(heard(before))

  await attachFiles(library, id, [night.scoring], {}, UNWATCHED)
  await attachFiles(library, id, [night.psg], {}, UNWATCHED)
  expect(open().study.psg).toEqual(whole.study.psg)
  expect(open().study.sync).toEqual(whole.study.sync)

  const rescored = written('new.csv', 'Start,Duration,Event\n50,12,Central apnea\n')
  const edf = { date: '14.01.25', time: '23.45.00', records: 200 }
  const psg = written('new.edf', edfBytes({ ...edf, signals: [{ label: 'X1', samples: 10 }] }))
  await attachFiles(library, id, [rescored, psg], { roles: { X1: 'effort' } }, UNWATCHED)
  const after = open()
  expect(after.study.psg).toMatchObject({
    events: [{ type: 'central_apnea', start: 50, end: 62 }],
    stages: whole.study.psg.stages,
    channels: [{ label: 'X1', role: 'effort' }],
  })
  expect([heard(after), after.edits]).toEqual([heard(before), before.edits])
  expect(stateOf(library).files.filter((path) => /psg-.*f32$/.test(path))).toHaveLength(1)
  const misspelt = attachFiles(library, id, [], { roles: { X2: 'flow' } }, UNWATCHED)
  await expect(misspelt).rejects.toThrow(/no channel "X2"/)
})

test('the same night again, under other names, is the same study', async () => {
  const { library, id, open } = await libraryWith(ALL)
  label(library, id)
  const before = open()
  const again = written('renamed', readFileSync(night.sound))
  expect(await importNight(library, [again], {}, UNWATCHED)).toEqual({ study: id, isNew: false })
  expect(listStudies(library)).toHaveLength(1)
  expect(open()).toMatchObject({ edits: before.edits, study: { psg: before.study.psg } })
})

test('the patient’s name in a header never reaches the library', async () => {
  const NAME = 'Zaphod'
  const edf = readFileSync(night.psg)
  edf.write(`123 M 01-JAN-1950 ${NAME}`, 8)
  edf.write(`Startdate 14-JAN-2025 ${NAME} ${NAME} ${NAME}`, 88)
  const paths = [
    ffmpeg(
      `-i ${night.sound} -t 20 -metadata title=${NAME} -metadata comment=${NAME}`,
      join(freshFolder(), 'a.flac'),
    ),
    written('psg.edf', edf),
    written(
      'a.txt',
      readFileSync(night.scoring, 'utf8').replace(/Patient:.*/, `Patient:\t${NAME}`),
    ),
    written(
      'b.csv',
      `Night of ${NAME}\nPatient,Start,Duration,Event\n${NAME},5,3,Arousal\n${NAME},25,3,Arousal\n`,
    ),
  ]
  expect(paths.every((path) => readFileSync(path).includes(NAME))).toBe(true)
  const { library, open } = await libraryWith(paths)
  expect(open().study.sources).toHaveLength(3)
  const leaks = filesIn(library.folder).filter(({ bytes }) => bytes.includes(NAME))
  expect(leaks.map(({ path }) => path)).toEqual([])
})

test('a silent night is imported with a warning', async () => {
  const { open } = await libraryWith([written('a.wav', wavBytes([new Float32Array(32_000)]))])
  expect(open().study.warnings.join()).toMatch(/silent from start to end/)
})

describe('bad input leaves the library as it was', () => {
  const header = readFileSync(night.sound).subarray(0, 44)

  test.each([
    [
      'a video without sound',
      () => record(join(freshFolder(), 'a.mp4'), picture(1)),
      /no sound track\. Export/,
    ],
    ['an empty file', () => written('a.mp4', ''), /it is empty\. Copy/],
    ['a damaged header', () => written('a.wav', header.subarray(0, 20)), /damaged\. Copy/],
    ['a header alone', () => written('a.wav', header), /Copy it from the recorder/],
    [
      'a damaged EDF',
      () => written('a.edf', readFileSync(night.psg).subarray(0, 700)),
      /EDF header\. Copy/,
    ],
    ['a file of another kind', () => written('a.mp4', '%PDF-1.7\n'), /not a video.*Check/],
    [
      'a playlist',
      () => written('a.m3u8', `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${night.sound}\n`),
      /not a video/,
    ],
    ['a missing file', () => join(freshFolder(), 'a.mp4'), /no such file.*Check/],
    ['a PSG alone', () => night.psg, /no video or sound came with it\. Add/],
  ])('%s', async (_, make, cause) => {
    const library = freshLibrary()
    const [path, before] = [make(), stateOf(library)]
    const message = await importNight(library, [path], {}, UNWATCHED).catch(messageFor)
    expect(message).toMatch(cause)
    expect(message.startsWith(`${path}: `)).toBe(true)
    expect(stateOf(library)).toEqual(before)
  })

  test('a missing ffmpeg', async () => {
    vi.stubEnv('STERTOR_FFMPEG', join(freshFolder(), 'ffmpeg'))
    onTestFinished(() => void vi.unstubAllEnvs())
    const message = await importNight(freshLibrary(), ALL, {}, UNWATCHED).catch(messageFor)
    expect(message).toMatch(/ffmpeg was not found.*Correct or unset/)
  })

  test.each([/Listening/, /Copying/, new RegExp(SYNCING)])(
    'an import cancelled at %s',
    async (step) => {
      const library = freshLibrary()
      const before = stateOf(library)
      await expect(importNight(library, ALL, {}, cancelledAt(step))).rejects.toThrow(CancelledError)
      expect(stateOf(library)).toEqual(before)
    },
  )

  test('a PSG whose adding is cancelled', async () => {
    const { library, id } = await libraryWith([night.sound])
    const before = stateOf(library)
    const job = cancelledAt(new RegExp(SYNCING))
    await expect(attachFiles(library, id, [night.psg], {}, job)).rejects.toThrow(CancelledError)
    expect(stateOf(library)).toEqual(before)
  })
})

describe('a folder', () => {
  const names = (paths) => paths.map((path) => basename(path)).sort()

  test('of many nights is grouped before anything is done', async () => {
    const lab = freshFolder()
    for (const name of ['P1', 'P2']) {
      for (const path of ALL) copyFileSync(path, join(lab, `${name}.${path.split('.').at(-1)}`))
    }
    written('P3.avi', 'RIFF\0\0\0\0AVI ', lab)
    const library = freshLibrary()
    const { nights, skipped } = await planImport(library, [lab], UNWATCHED)
    expect(
      nights.map(({ files, problem }) => [names(files.map(({ path }) => path)), problem]),
    ).toEqual([
      [['P1.edf', 'P1.txt', 'P1.wav'], null],
      [['P2.edf', 'P2.txt', 'P2.wav'], null],
    ])
    expect(skipped).toMatchObject([{ path: join(lab, 'P3.avi'), isDamaged: true }])
    expect(listStudies(library)).toEqual([])
    await expect(filesOfOneNight([lab], {}, UNWATCHED)).rejects.toThrow(/P3\.avi: .*damaged/)
  })

  test('of one night gives that night, and says why each other file is left out', async () => {
    const { folder, sound } = writeSmallNight(freshFolder())
    const { library, id } = await libraryWith([sound])
    label(library, id)
    await exportBundle(library, id, join(folder, 'bundle'), false, UNWATCHED)
    exportAudit(library, id, join(folder, 'audit.csv'))
    for (const format of ['csv', 'audacity', 'textgrid', 'edf']) {
      exportLabels(library, id, join(folder, `own.${format}`), { format, axis: 'audio' })
    }
    copyFileSync(sound, join(folder, 'room (2).wav'))
    written('cost.csv', 'Item,Count,Price\nElectrodes,12,3.5\nTape,2,1.2\nGel,1,9\n', folder)
    written('doors.csv', 'Start,Duration,Event\n09:00:00,5,Door\n10:00:00,5,Door\n', folder)
    written('DONE', '', folder)
    written('bed.heic', '\0\0\0\x18ftypheic\0\0\0\0', folder)
    const dummy = { signals: [{ label: 'Empty', samples: 1 }], lists: ['+0||\0+5~3|Arousal|'] }
    written('marks.edf', edfBytes(dummy), folder)

    const { paths, skipped } = await filesOfOneNight([folder], {}, UNWATCHED)
    expect(names(paths)).toEqual(['events.txt', 'marks.edf', 'psg.edf', 'room.wav'])
    const whys = Object.fromEntries(skipped.map(({ path, why }) => [basename(path), why]))
    expect(whys.bundle).toMatch(/File > Merge a bundle, or stertor merge/)
    expect(whys['room (2).wav']).toMatch(/same recording as room\.wav/)
    expect(whys['own.edf']).toMatch(/own labels/)
    expect(skipped).toHaveLength(11)

    const bundle = join(folder, 'bundle')
    expect((await filesOfOneNight([sound, bundle], {}, UNWATCHED)).paths).toEqual([sound])
    await expect(filesOfOneNight([bundle], {}, UNWATCHED)).rejects.toThrow(/stertor merge/)
    const asScoring = attachFiles(library, id, [join(folder, 'own.csv')], {}, UNWATCHED)
    await expect(asScoring).rejects.toThrow(/own labels/)
  })
})
