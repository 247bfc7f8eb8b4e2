import { spawnSync } from 'node:child_process'
import { appendFileSync, chmodSync, existsSync, mkdirSync } from 'node:fs'
import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { stertor } from '../../../test/command-line'
import { NO_MOUNTS, smallDrive } from '../../../test/drives'
import { NIGHT, deskAt, scratchLibraries, withNight } from '../../../test/libraries'
import { wavBytes } from '../../../test/small-night'
import { messageFor } from '../files/file-errors'
import { UNWATCHED } from '../job'
import { Library } from '../store/library'
import { Lock } from '../store/locks'
import { shareOf } from '../store/network-share'
import { deleteStudy } from '../store/study-rows'
import { importNight } from '../studies/import-night'
import { listStudies, saveEdits } from '../studies/studies'
import { backUp } from './back-up'
import { checkLibrary } from './check-library'

const { folder, open } = scratchLibraries()

function recording(seconds = 3) {
  const path = join(folder(), 'room.wav')
  writeFileSync(path, wavBytes([new Float32Array(16_000 * seconds).map((_, i) => Math.sin(i) / 9)]))
  return path
}

/** Does `harm` once, when a step that matches is reported. */
function harmedAt(step, harm) {
  let isDone = false
  const report = (now) => step.test(now) && !isDone && ((isDone = true), harm())
  return { ...UNWATCHED, report }
}

const tryImport = (library, path, job = UNWATCHED) =>
  importNight(library, [path], {}, job).then(() => 'imported', messageFor)

function mounted(skip, megabytes) {
  const drive = smallDrive(folder(), megabytes)
  if (!drive) skip(NO_MOUNTS)
  onTestFinished(drive.remove)
  return drive
}

async function expectWhole(library, studies) {
  const checked = await checkLibrary(library.folder, UNWATCHED)
  expect(checked).toMatchObject({ studies, damage: [], warnings: [] })
  expect(readdirSync(join(library.folder, 'scratch'))).toEqual([])
}

describe('a full disk', () => {
  test('stops an import before it starts, or in its midst, until there is room', async ({
    skip,
  }) => {
    const drive = mounted(skip, 7)
    const library = open(drive.path)
    expect(await tryImport(library, recording(90))).toMatch(
      /too full\. This night needs about 8\.0 MB, and \d\.\d MB is free/,
    )
    const path = recording()
    expect(await tryImport(library, path, harmedAt(/Listening/, drive.fill))).toMatch(
      /disk is full/,
    )
    await expectWhole(library, 0)
    drive.makeRoom()
    expect(await tryImport(library, path)).toBe('imported')
    await expectWhole(library, 1)
  })

  test('refuses a label, and takes it once there is room', async ({ skip }) => {
    const drive = mounted(skip, 2)
    const library = withNight(open(drive.path))
    const edit = deskAt(library).label('Ada', 1, 'snore')
    drive.fill()
    expect(() => saveEdits(library, NIGHT, [edit])).toThrow('the disk is full')
    drive.makeRoom()
    saveEdits(library, NIGHT, [edit])
    expect(deskAt(open(drive.path)).edits).toEqual([edit])
  })

  test('leaves no part of a backup', async ({ skip }) => {
    const drive = mounted(skip, 7)
    const library = withNight(open())
    const out = join(drive.path, 'backup')
    const job = harmedAt(/Copying the files/, drive.fill)
    await expect(backUp(library, out, job)).rejects.toThrow('the disk is full')
    expect(existsSync(out)).toBe(false)
    await expect(backUp(library, out, UNWATCHED)).rejects.toThrow('needs about')
    drive.makeRoom()
    expect(await backUp(library, out, UNWATCHED)).toMatchObject({ studies: 1 })
  })
})

describe('a library that may not be written', () => {
  const CANNOT = { status: 1, stderr: expect.stringContaining('cannot write in this folder') }

  test('on a read-only drive', async ({ skip }) => {
    const drive = mounted(skip, 2)
    withNight(new Library(drive.path)).close()
    drive.setReadOnly(true)
    expect(await stertor('studies', '--library', drive.path)).toMatchObject(CANNOT)
    drive.setReadOnly(false)
    expect(await stertor('studies', '--library', drive.path)).toMatchObject({ status: 0 })
  })

  test.skipIf(process.platform === 'win32')('in a read-only folder', async () => {
    const place = folder()
    withNight(new Library(place)).close()
    chmodSync(dirname(place), 0o755)
    chmodSync(place, 0o555)
    const isRoot = process.geteuid() === 0
    if (isRoot) process.seteuid(65534)
    const refused = await stertor('studies', '--library', place).finally(
      () => isRoot && process.seteuid(0),
    )
    expect(refused).toMatchObject(CANNOT)
    chmodSync(place, 0o755)
    expect(await stertor('studies', '--library', place)).toMatchObject({ status: 0 })
  })

  test('past a limit on the size of a file', async ({ skip }) => {
    const limit = (bytes) =>
      spawnSync('prlimit', [`--pid=${process.pid}`, `--fsize=${bytes}:`]).status === 0
    const [library, path] = [open(), recording()]
    if (!limit(50_000)) skip('This machine has no prlimit.')
    const message = await tryImport(library, path).finally(() => limit('unlimited'))
    expect(message).toMatch(/sound\.s16: it has grown larger than/)
    expect(await tryImport(library, path)).toBe('imported')
    await expectWhole(library, 1)
  })
})

test('a drive that goes away takes no label in silence, and nothing is written in its place', async ({
  skip,
}) => {
  const drive = mounted(skip, 7)
  const library = withNight(open(join(drive.path, 'library')))
  const [edit, path] = [deskAt(library).label('Ada', 1, 'snore'), recording()]
  expect(await tryImport(library, path, harmedAt(/Listening/, drive.unplug))).toMatch(/drive/)
  expect(() => saveEdits(library, NIGHT, [edit])).toThrow('the library is no longer there')
  expect(await tryImport(library, path)).toMatch('the library is no longer there')
  expect(readdirSync(drive.path)).toEqual([])
  drive.plugIn()
  saveEdits(library, NIGHT, [edit])
  expect(await tryImport(library, path)).toBe('imported')
  library.close()
  await expectWhole(library, 2)
})

test.each([
  ['grows', (path) => appendFileSync(path, 'more'), 'it changed while it was read'],
  ['goes away', (path) => renameSync(path, `${path}.moved`), 'it went away while it was read'],
])('a recording that %s while it is read is not imported', async (_, harm, words) => {
  const [library, path] = [open(), recording()]
  expect(
    await tryImport(
      library,
      path,
      harmedAt(/Listening/, () => harm(path)),
    ),
  ).toMatch(`${path}: ${words}`)
  await expectWhole(library, 0)
  expect(await tryImport(library, join(dirname(path), readdirSync(dirname(path))[0]))).toBe(
    'imported',
  )
})

// A copy of the folder is what a kill at that moment would leave: no one holds the copy's lock.
describe('after a kill', () => {
  function imageOf(library) {
    const image = folder()
    spawnSync('cp', ['-R', `${library.folder}/.`, image])
    return image
  }

  test('between a night’s rename and its commit, its folder goes', () => {
    const library = open()
    const image = library.write(() => imageOf(withNight(library)))
    expect(readdirSync(join(image, 'studies'))).toEqual([NIGHT])
    expect(listStudies(open(image))).toEqual([])
    expect(readdirSync(join(image, 'studies'))).toEqual([])
  })

  test('before a removal’s commit, the night stays whole', async () => {
    const library = withNight(open())
    const image = library.write(() => {
      deleteStudy(library.db, NIGHT)
      library.changingFolder(NIGHT)
      return imageOf(library)
    })
    await expectWhole(open(image), 1)
    expect(existsSync(library.studyFolder(NIGHT))).toBe(false)
  })

  test('its leftovers go though its process id runs again, and others’ work and unknown nights stay', () => {
    const library = withNight(open())
    library.makeScratchFolder()
    const image = imageOf(library)
    const other = new Lock(image)
    onTestFinished(() => other.release())
    const gone = [
      `studies/${NIGHT}/sound.s16.peaks-128.1.part`,
      'backups/a.sqlite.1.part',
      `sets/${'a'.repeat(64)}.s16`,
    ]
    const kept = [
      `scratch/${other.user}-work/a`,
      `a.json.${process.pid}.part`,
      'studies/ffffffffffff/sound.s16',
    ]
    for (const name of [...gone, ...kept]) {
      mkdirSync(dirname(join(image, name)), { recursive: true })
      writeFileSync(join(image, name), '')
    }
    open(image).close()
    expect([...gone, ...kept].filter((name) => existsSync(join(image, name)))).toEqual(kept)
    expect(readdirSync(join(image, 'scratch'))).toHaveLength(1)
    expect(readdirSync(image).filter((name) => name.includes('user'))).toHaveLength(1)
  })

  test('a newer Stertor’s library is refused with its log untouched, and takes no more writes', () => {
    const library = withNight(open())
    const edit = deskAt(library).label('Ada', 1, 'snore')
    library.db.pragma('user_version = 999')
    expect(() => saveEdits(library, NIGHT, [edit])).toThrow('a newer Stertor')
    const image = imageOf(library)
    const bytes = () =>
      ['', '-wal'].map((end) => readFileSync(join(image, `library.sqlite${end}`), 'latin1'))
    const before = bytes()
    expect(() => open(image)).toThrow('a newer Stertor')
    expect(bytes()).toEqual(before)
  })
})

const TABLES = {
  linux: `/dev/vda / ext4 rw 0 0
nas:/lab /mnt/lab nfs4 rw 0 0
/dev/sdb /mnt/lab/local ext4 rw 0 0
systemd-1 /mnt/sleep\\040lab autofs rw 0 0
//nas/sleep /mnt/sleep\\040lab cifs rw 0 0
`,
  darwin: `/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)
//ada@nas/lab on /Volumes/lab (2) (smbfs, nodev, nosuid, mounted by ada)
`,
  win32: '',
}

test.each([
  ['linux', '/mnt/lab/library', 'nfs4'],
  ['linux', '/mnt/sleep lab', 'cifs'],
  ['linux', '/mnt/lab/local/library', null],
  ['linux', '/mnt/laboratory', null],
  ['darwin', '/Volumes/lab (2)/library', 'smbfs'],
  ['darwin', '/Users/ada/library', null],
  ['win32', '\\\\nas\\lab\\library', 'SMB'],
  ['win32', '\\\\?\\UNC\\nas\\lab', 'SMB'],
  ['win32', '\\\\?\\C:\\library', null],
  ['win32', 'C:\\library', null],
])('on %s, %s is on the share %s', (platform, path, share) => {
  expect(shareOf(path, platform, TABLES[platform])).toBe(share)
})
