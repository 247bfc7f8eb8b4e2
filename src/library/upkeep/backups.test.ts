import { cpSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs'
import { statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { stertor, stertorJson } from '../../../test/command-line'
import { unzipInto } from '../../../test/earlier-files'
import { edfBytes } from '../../../test/edf-files'
import { addNight, cancelledAt, nightId } from '../../../test/labelled-nights'
import { contentsOf, deskAt, scratchLibraries } from '../../../test/libraries'
import { wavBytes } from '../../../test/small-night'
import { CancelledError } from '../../core/errors'
import { UNWATCHED } from '../job'
import { writeSealed } from '../severity/sealed-file'
import { Library } from '../store/library'
import { listStudies, removeStudy, saveEdits } from '../studies/studies'
import { backUp } from './back-up'
import { backUpDatabase, isBackupDue, listDatabaseBackups } from './database-backups'
import { lastFullBackup } from './last-backup'

const { folder, open } = scratchLibraries()
const HOUR_MS = 3_600_000
const SOUND = `studies/${nightId(1)}/sound.s16`
let original

/** Two labelled nights, a set, a model and a severity model. */
beforeAll(() => {
  const library = new Library(unzipInto(folder(), 'version-2/library.zip'))
  for (const number of [1, 2]) addNight(library, number)
  writeSealed(join(library.folder, 'severity-model.json'), 1, { model: 'kept as it is' })
  rmSync(join(library.folder, 'backups'), { recursive: true, force: true })
  library.close()
  original = library.folder
})

function copy(from = original) {
  const place = folder()
  cpSync(from, place, { recursive: true })
  return place
}

function change(path, edit) {
  const bytes = readFileSync(path)
  edit(bytes)
  writeFileSync(path, bytes)
}

const flip = (path) => change(path, (bytes) => (bytes[bytes.length >> 1] ^= 1))
const cut = (path) => truncateSync(path, readFileSync(path).length >> 1)

/** Wipes a table's first page. */
function breakTable(place, table) {
  const library = new Library(place)
  const page = library.db
    .prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?')
    .pluck()
    .get(table)
  library.close()
  change(join(place, 'library.sqlite'), (bytes) => bytes.fill(0, (page - 1) * 4096, page * 4096))
}

const run = (place, ...args) => stertor(...args, '--library', place)
const json = (place, ...args) => stertorJson(...args, '--library', place)
const failure = (words) => ({ status: 1, stderr: expect.stringMatching(words) })
const setFile = (ending) =>
  `sets/${readdirSync(join(original, 'sets')).find((name) => name.endsWith(ending))}`

describe('check', () => {
  test('passes a whole library', async () => {
    const whole = { ok: true, studies: 2, sets: 1, models: 1, files: 10, warnings: [] }
    expect(await json(original, 'check')).toMatchObject(whole)
    expect(await run(folder(), 'check')).toMatchObject(failure('there is no library here'))
  })

  test.each([
    ['a flipped bit in the sound', () => SOUND, flip, 'Pseudonym 1.: it has changed.*Import'],
    ['a cut sound', () => SOUND, cut, 'it is cut short'],
    ['a lost loudness', () => `studies/${nightId(2)}/loudness.f32`, rmSync, 'it is missing'],
    ['a set’s sound', () => setFile('.s16'), flip, 'the set Snores.*freeze the set again'],
    ['a set’s loudness', () => setFile('.f32'), flip, 'the set Snores'],
    ['the severity model', () => 'severity-model.json', cut, 'Train the severity model again'],
    ['a cut database', () => 'library.sqlite', cut, 'stertor recover'],
  ])('names %s', async (_, name, harm, words) => {
    const place = copy()
    harm(join(place, name()))
    const result = await run(place, 'check', '--json')
    expect(result).toMatchObject(failure(words))
    expect(JSON.parse(result.stdout)).toMatchObject({
      ok: false,
      damage: [{ path: join(place, name()) }],
    })
  })

  test('names a model with one digit changed', async () => {
    const { db, folder: place } = open(copy())
    const text = db.prepare('SELECT model FROM models').pluck().get()
    db.prepare('UPDATE models SET model = ?').run(text.replace(/(fitted.*?0\.\d*?)1/, '$12'))
    expect(await run(place, 'check')).toMatchObject(failure('the model First'))
  })

  test('finds a damaged channel, and importing the night again mends it and the sound', async () => {
    const [place, night] = [folder(), folder()]
    writeFileSync(join(night, 'a.wav'), wavBytes([new Float32Array(48_000).map(Math.sin)]))
    writeFileSync(
      join(night, 'a.edf'),
      edfBytes({ records: 3, signals: [{ label: 'Flow', samples: 10 }] }),
    )
    const files = readdirSync(night).map((name) => join(night, name))
    const { study } = await json(place, 'import', ...files)
    const stored = join(place, 'studies', study)
    for (const name of readdirSync(stored)) if (/\.(s16|f32)$/.test(name)) flip(join(stored, name))
    expect(await run(place, 'check')).toMatchObject(failure(/3 places[^]*psg-/))
    await json(place, 'import', ...files)
    expect(await json(place, 'check')).toMatchObject({ ok: true, files: 3 })
  })
})

describe('a full backup', () => {
  let backup
  beforeAll(async () => (backup = (await json(original, 'backup', '--out', folder())).folder))

  test('is restored with every row and file', async () => {
    const place = join(folder(), 'new')
    await json(place, 'restore', backup)
    const [before, after] = [original, place].map((at) => {
      const { rows, files } = contentsOf(open(at))
      const named = files.map(([path, bytes]) => [path.slice(at.length), bytes])
      return { rows, files: named.filter(([name]) => !name.includes('backups')) }
    })
    expect(after).toEqual(before)
    expect(lastFullBackup(place)).toMatchObject({ folder: backup })
  })

  test.skipIf(process.platform === 'win32')('is its owner’s alone, like a library', async () => {
    const [fresh, out, restored] = ['a', 'b', 'c'].map((name) => join(folder(), name))
    await backUp(open(fresh), out, UNWATCHED)
    await json(restored, 'restore', out)
    for (const place of [fresh, out, restored]) expect(statSync(place).mode & 0o777).toBe(0o700)
  })

  test('holds one state of a library that changes meanwhile', async () => {
    const [library, other] = [copy()].flatMap((place) => [open(place), open(place)])
    let isChanged = false
    const report = (step) => {
      if (step !== 'Copying the files' || isChanged) return
      isChanged = true
      for (const number of [1, 2]) removeStudy(other, nightId(number))
      addNight(other, 3)
    }
    const made = await backUp(library, folder(), { ...UNWATCHED, report })
    expect(made).toMatchObject({ studies: 1, damage: [] })
    expect(readdirSync(join(made.folder, 'studies'))).toEqual([nightId(3)])
    const { folder: place } = await json(folder(), 'restore', made.folder)
    expect(await json(place, 'check')).toMatchObject({ ok: true, studies: 1, warnings: [] })
  })

  test('is made of a library with a damaged file, and says so', async () => {
    const [place, out] = [copy(), folder()]
    rmSync(join(place, SOUND))
    expect(await run(place, 'backup', '--out', out)).toMatchObject(
      failure(/is made, but[^]*missing/),
    )
    expect(await run(folder(), 'restore', out)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(SOUND),
    })
  })

  test('writes over nothing, and leaves nothing when it is cancelled', async () => {
    const out = join(folder(), 'new')
    const cancelled = backUp(open(copy()), out, cancelledAt('Copying the files'))
    await expect(cancelled).rejects.toThrow(CancelledError)
    expect(existsSync(out)).toBe(false)
    for (const [target, words] of [
      [backup, 'holds a backup already'],
      [copy(), 'not empty'],
      [join(original, 'inner'), 'inside the library'],
    ])
      expect(await run(original, 'backup', '--out', target)).toMatchObject(failure(words))
    expect(await run(backup, 'studies')).toMatchObject(failure('it is a backup'))
    expect(await json(backup, 'check')).toMatchObject({ ok: true, studies: 2 })
  })

  const rewritten = (from, to) => (path) =>
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to))

  test.each([
    ['a flipped bit', SOUND, flip, 'has changed.*Nothing was restored'],
    ['a damaged database', 'library.sqlite', flip, 'has changed'],
    ['a cut manifest', 'stertor-backup.json', cut, 'it is damaged'],
    ['a newer version', 'stertor-backup.json', rewritten('"version":1', '"version":2'), 'newer'],
    [
      'a name that leads out',
      'stertor-backup.json',
      rewritten('"sets/', '"sets/../../'),
      'damaged',
    ],
  ])('with %s is refused, and the library stays', async (_, name, harm, words) => {
    const [from, place] = [copy(backup), copy()]
    harm(join(from, name))
    expect(await run(place, 'restore', from, '--replace')).toMatchObject(failure(words))
    expect(await run(from, 'check')).toMatchObject({ status: 1 })
    expect(await json(place, 'check')).toMatchObject({ ok: true, studies: 2, warnings: [] })
  })

  test('gives all the rest despite a damaged sound, if asked', async () => {
    const [from, place] = [copy(backup), folder()]
    flip(join(from, SOUND))
    expect((await json(place, 'restore', from, '--despite-damage')).backup.damage).toHaveLength(1)
    expect(listStudies(open(place))).toMatchObject([{ labelled: 18 }, { labelled: 18 }])
  })

  test('takes a library’s place only if asked, and if it is closed, and sets it aside', async () => {
    const library = open(copy())
    addNight(library, 3)
    expect(await run(library.folder, 'restore', backup)).toMatchObject(
      failure('a library here already'),
    )
    expect(await run(library.folder, 'restore', backup, '--replace')).toMatchObject(
      failure('has this library open'),
    )
    library.close()
    const { setAside } = await json(library.folder, 'restore', backup, '--replace')
    expect(await json(library.folder, 'check')).toMatchObject({ ok: true, studies: 2 })
    expect(await json(setAside, 'check')).toMatchObject({ ok: true, studies: 3 })
  })
})

describe('automatic backups', () => {
  test('are due an hour after the last, if there is anything new', () => {
    const [library, nowMs] = [open(copy()), Date.now() + 5000]
    expect([isBackupDue(open()), isBackupDue(library)]).toEqual([false, true])
    backUpDatabase(library, nowMs)
    expect(isBackupDue(library, nowMs + 2 * HOUR_MS)).toBe(false)
    utimesSync(library.db.name, 0, nowMs / 1000 + 60)
    expect([0.5, 1].map((hours) => isBackupDue(library, nowMs + hours * HOUR_MS))).toEqual([
      false,
      true,
    ])
  })

  test('follow a command that adds work, and no other', async () => {
    const place = copy()
    await json(place, 'studies')
    expect(listDatabaseBackups(place)).toEqual([])
    await json(place, 'set', 'freeze', 'More')
    expect(listDatabaseBackups(place)).toMatchObject([{ occasion: 'automatic' }])
  })

  test('thin out with age', () => {
    const library = open(copy())
    const nowMs = Date.UTC(2025, 0, 31, 12)
    const hours = [900, 700, 500, 300, 150, 120, 96, 72, 48, 25, 24, 3, 2, 1, 0]
    for (const ago of hours) backUpDatabase(library, nowMs - ago * HOUR_MS)
    const kept = listDatabaseBackups(library.folder).map(({ madeMs }) => (nowMs - madeMs) / HOUR_MS)
    expect(kept).toEqual([0, 1, 2, 24, 48, 72, 96, 300, 500])
  })
})

describe('a damaged database', () => {
  /** Since its backup: a label, a new night, and a night removed. */
  function workedOn() {
    const library = new Library(copy())
    backUpDatabase(library, Date.now() - HOUR_MS)
    saveEdits(library, nightId(1), [deskAt(library, nightId(1)).label('Bo', 1, 'breath')])
    addNight(library, 3)
    removeStudy(library, nightId(2))
    library.close()
    return [library.folder, library.db.name]
  }

  test.each([
    ['overwritten', (path) => writeFileSync(path, 'no database '.repeat(500))],
    ['emptied', (path) => truncateSync(path)],
    ['deleted', rmSync],
  ])('that is %s is refused, and goes back to its last good backup', async (_, harm) => {
    const [place, path] = workedOn()
    writeFileSync(join(place, 'backups', `version-2-${Date.now()}.sqlite`), 'no good '.repeat(99))
    harm(path)
    const bytesAt = (file) => existsSync(file) && readFileSync(file, 'latin1')
    const damaged = bytesAt(path)
    expect(await run(place, 'studies')).toMatchObject(failure('database is damaged'))
    expect((await run(place, 'recover', '--dry-run')).stdout).toMatch(/Lost: 1 newer night/)
    expect(bytesAt(path)).toBe(damaged)

    const { setAside, ...recovery } = await json(place, 'recover')
    expect(recovery).toMatchObject({
      backup: { occasion: 'automatic' },
      unreadable: ['Pseudonym 1', 'Pseudonym 2'],
      unknownStudies: [nightId(3)],
    })
    expect(bytesAt(join(setAside, 'library.sqlite'))).toBe(damaged)
    expect(readdirSync(join(setAside, 'studies', nightId(3)))).toContain('sound.s16')
    expect(deskAt(open(place), nightId(1)).edits).toHaveLength(18)
  })

  test('in part gives no backup, and its newer nights and labels are rescued', async () => {
    const [place] = workedOn()
    expect(await run(place, 'recover')).toMatchObject(failure('it is not damaged'))
    breakTable(place, 'set_members')
    const library = open(place)
    expect(() => backUpDatabase(library)).toThrow('database is damaged')
    library.close()
    expect(readdirSync(join(place, 'backups')).filter((name) => /sqlite/.test(name))).toHaveLength(
      1,
    )
    expect(await run(place, 'check')).toMatchObject(failure('database is damaged'))

    const whole = { rescued: { studies: 1, edits: 19 }, unreadable: [], unknownStudies: [] }
    expect(await json(place, 'recover')).toMatchObject(whole)
    expect(await json(place, 'check')).toMatchObject({ ok: true, studies: 2, sets: 1 })
    expect(deskAt(open(place), nightId(1)).edits.at(-1)).toMatchObject({ rater: 'Bo' })
  })

  test('whose labels cannot be read says whose may be lost', async () => {
    const [place] = workedOn()
    breakTable(place, 'labels')
    expect((await run(place, 'recover')).stdout).toMatch(
      /Lost: any newer labels on 2 nights \(Pseudonym 1, Pseudonym 3/,
    )
  })

  test('without a backup gives what can be read, or else is left as it is', async () => {
    const [partly, wholly] = [copy(), copy()]
    breakTable(partly, 'models')
    expect(await json(partly, 'recover')).toMatchObject({
      backup: null,
      rescued: { studies: 2, edits: 36 },
    })
    truncateSync(join(wholly, 'library.sqlite'), 50)
    expect(await run(wholly, 'recover')).toMatchObject(failure('Restore a full backup'))
    expect(readFileSync(join(wholly, 'library.sqlite'))).toHaveLength(50)
  })
})
