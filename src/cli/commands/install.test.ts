import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { stertor, stertorJson } from '../../../test/command-line'
import { scratchFolders } from '../../../test/scratch'
import { findPackage } from '../../library/runtime/installation'
import { cachedSqliteBinary } from '../../library/runtime/sqlite'

vi.mock('../../library/runtime/installation', async (original) => {
  const real = await original()
  return { ...real, findPackage: vi.fn(real.findPackage) }
})
vi.mock('node:fs', async (original) => {
  const real = await original()
  // A checkout's own download of Electron would be found before the cache.
  const existsSync = (path) => !path.endsWith('path.txt') && real.existsSync(path)
  return { ...real, existsSync }
})

const freshFolder = scratchFolders()
const { napi } = process.versions
const setNapi = (value) => Object.defineProperty(process.versions, 'napi', { value })

function program(script, path = join(freshFolder(), 'program')) {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 })
  return path
}

const electron = (version, level) => `echo '{"electron":"${version}","napi":"${level}"}'`

/** better-sqlite3 as npm leaves it, with nothing compiled. */
function useBareSqlite() {
  const folder = freshFolder()
  writeFileSync(join(folder, 'package.json'), '{ "version": "1.0.0" }')
  writeFileSync(join(folder, 'index.js'), 'module.exports = function () { throw Error("bad ELF") }')
  vi.mocked(findPackage).mockImplementation((name) => (name === 'better-sqlite3' ? folder : null))
}

async function doctor(...args) {
  const { status, stdout, stderr } = await stertor('doctor', '--json', ...args)
  return { status, stderr, ...JSON.parse(stdout) }
}

beforeEach(() => {
  vi.stubEnv('XDG_CACHE_HOME', freshFolder())
  vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', undefined)
  vi.stubEnv('ELECTRON_EXEC_PATH', program(electron('45.0.0', 10)))
})

afterEach(() => {
  vi.unstubAllEnvs()
  vi.mocked(findPackage).mockReset()
  setNapi(napi)
})

describe.skipIf(process.platform === 'win32')('doctor', () => {
  test('names what is in use', async () => {
    expect(await doctor()).toMatchObject({
      status: 0,
      ok: true,
      ffmpeg: { ok: true, version: expect.stringMatching(/\d/), path: expect.any(String) },
      sqlite: { ok: true, version: expect.stringMatching(/^3\.\d+/) },
      electron: { ok: true, version: '45.0.0', origin: 'setting', advice: null },
    })
    expect((await stertor('doctor')).stdout).toMatch(/^Electron +45\.0\.0, set by/m)
  })

  test('runs with all three missing, and says how to mend each', async () => {
    vi.mocked(findPackage).mockReturnValue(null)
    for (const name of ['PATH', 'STERTOR_FFMPEG', 'ELECTRON_EXEC_PATH']) vi.stubEnv(name, '')
    expect(await doctor()).toMatchObject({
      status: 1,
      ok: false,
      stderr: 'stertor: ffmpeg, SQLite and Electron cannot be used.\n',
      ffmpeg: { ok: false, advice: expect.stringContaining('stertor setup') },
      sqlite: { ok: false, advice: expect.stringContaining('Install Stertor again') },
      electron: { ok: false, advice: expect.stringContaining('stertor setup') },
    })
    expect((await stertor('doctor')).stdout.match(/NOT USABLE/g)).toHaveLength(3)
  })

  test('needs no Electron for the command line alone', async () => {
    vi.stubEnv('ELECTRON_EXEC_PATH', '')
    expect((await doctor()).status).toBe(1)
    expect(await doctor('--no-app')).toMatchObject({ status: 0, ok: true, electron: null })
  })

  test.each([
    ['ffmpeg', 'STERTOR_FFMPEG'],
    ['electron', 'ELECTRON_EXEC_PATH'],
  ])('blames the setting of %s when it is wrong, or does not start', async (part, variable) => {
    vi.stubEnv(variable, join(freshFolder(), 'nothing'))
    expect((await doctor())[part].advice).toContain(`where ${variable} points`)
    const path = program('echo "libnss3.so: cannot open" >&2; exit 127')
    vi.stubEnv(variable, path)
    expect(await doctor()).toMatchObject({
      status: 1,
      [part]: { ok: false, path, advice: expect.stringMatching(`libnss3.so.*${variable}`) },
    })
  })

  test('warns of an ffmpeg without H.264, and of the fallback Electron', async () => {
    vi.stubEnv('STERTOR_FFMPEG', program('echo "ffmpeg version 7.1 Copyright" >&2'))
    vi.stubEnv('ELECTRON_EXEC_PATH', '')
    const cache = join(process.env.XDG_CACHE_HOME, 'stertor')
    program(electron('33.2.1', 10), join(cache, 'electron-33.2.1', 'electron'))
    expect(await doctor()).toMatchObject({
      status: 0,
      ffmpeg: { ok: true, version: '7.1', advice: expect.stringContaining('libx264') },
      electron: { origin: 'fallback', advice: expect.stringContaining('past its support') },
    })
  })

  test('sees that an old Node or an old Electron lacks its SQLite, or has a damaged one', async () => {
    useBareSqlite()
    setNapi('9')
    vi.stubEnv('ELECTRON_EXEC_PATH', program(electron('33.2.1', 9)))
    const notCompiled = { ok: false, advice: expect.stringMatching(/not compiled.*stertor setup/) }
    expect(await doctor()).toMatchObject({ sqlite: notCompiled, electron: notCompiled })
    const binary = program('', cachedSqliteBinary())
    expect((await doctor()).sqlite.advice).toContain(`(bad ELF). Delete ${binary}.`)
  })
})

describe.runIf(process.platform === 'linux')('open', () => {
  test('hands Electron the library and the flags, and reports a crash', async () => {
    const log = join(freshFolder(), 'args')
    vi.stubEnv('DISPLAY', ':1')
    vi.stubEnv('ELECTRON_RUN_AS_NODE', '1')
    vi.stubEnv('ELECTRON_EXEC_PATH', program(`echo "$* [$ELECTRON_RUN_AS_NODE]" > ${log}`))
    await stertorJson('open', '--library', 'a b')
    expect(readFileSync(log, 'utf8')).toContain(`--library=${join(process.cwd(), 'a b')} []`)
    await stertor('open', '--', '--disable-gpu')
    expect(readFileSync(log, 'utf8')).toContain('--disable-gpu')

    vi.stubEnv('ELECTRON_EXEC_PATH', program('exit 3'))
    expect(await stertor('open')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('status 3'),
    })
  })

  test('says so where there is no display', async () => {
    for (const name of ['DISPLAY', 'WAYLAND_DISPLAY']) vi.stubEnv(name, '')
    expect(await stertor('open')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no display'),
    })
  })
})
