import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { scratchFolders } from '../../test/scratch'
import { condaForgeFolder, ffmpegInUse } from '../library/media/locate-ffmpeg'
import { cacheFolder } from '../library/runtime/installation'
import { prepareFfmpeg } from './ffmpeg'
import { FFMPEG, canInstallSystemPackages } from './system-packages'

const npmBuild = vi.hoisted(() => ({ folder: null }))

vi.mock('../library/runtime/installation', async (original) => ({
  ...(await original()),
  findPackage: (name) => (name.startsWith('@ffmpeg-installer') ? npmBuild.folder : null),
}))
vi.mock('./system-packages', async (original) => ({
  ...(await original()),
  canInstallSystemPackages: vi.fn(),
}))

const freshFolder = scratchFolders()

function program(folder, name, script = '') {
  writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 })
}

/** A micromamba that installs ffmpeg, a library that it loads and one that it does not. */
function offerCondaForge() {
  const [environment, download] = [freshFolder(), freshFolder()]
  for (const name of ['bin', 'lib', 'conda-meta']) mkdirSync(join(environment, name))
  program(join(environment, 'bin'), 'ffmpeg')
  mkdirSync(join(download, 'info', 'licenses'), { recursive: true })
  writeFileSync(join(download, 'info', 'licenses', 'COPYING'), 'The terms')
  for (const name of ['x264', 'unused']) {
    const file = `lib/lib${name}.so`
    writeFileSync(join(environment, `${file}.1`), name)
    symlinkSync(`lib${name}.so.1`, join(environment, file))
    const record = { name, version: '1', license: 'GPL', extracted_package_dir: download }
    writeFileSync(
      join(environment, 'conda-meta', `${name}.json`),
      JSON.stringify({ ...record, files: [file] }),
    )
  }
  program(process.env.PATH, 'micromamba', `[ "$1" != create ] || /bin/cp -a '${environment}' "$8"`)
  program(
    process.env.PATH,
    'ldd',
    'echo "libx264.so => ${1%/*}/../lib/./libx264.so (0x1)"; echo "libc.so.6 => /lib/libc.so.6 (0x2)"',
  )
}

describe.skipIf(process.platform !== 'linux')('where no ffmpeg is installed', () => {
  beforeEach(() => {
    vi.stubEnv('XDG_CACHE_HOME', join(freshFolder(), 'a cache'))
    vi.stubEnv('PATH', freshFolder())
    vi.stubEnv('STERTOR_FFMPEG', '')
    vi.spyOn(console, 'error').mockImplementation(() => {})
    vi.mocked(canInstallSystemPackages).mockReturnValue(false)
    npmBuild.folder = freshFolder()
    program(npmBuild.folder, 'ffmpeg')
  })

  test('root gets the system’s', () => {
    offerCondaForge()
    vi.mocked(canInstallSystemPackages).mockReturnValue(true)
    expect(prepareFfmpeg()).toEqual(FFMPEG)
  })

  test('anyone else gets conda-forge’s, with only what it loads', () => {
    offerCondaForge()
    expect(prepareFfmpeg()).toEqual([])
    expect(ffmpegInUse().origin).toBe('conda-forge')
    const kept = (path) => readFileSync(join(condaForgeFolder(), path), 'utf8')
    expect(readdirSync(join(condaForgeFolder(), 'lib'))).toEqual(['libx264.so'])
    expect(kept('lib/libx264.so')).toBe('x264')
    expect(kept('licences.txt')).toBe('## x264 - 1 (GPL)\n\nThe terms')
    expect(readdirSync(cacheFolder())).toEqual(['ffmpeg'])
  })

  test('the build of 2018 comes last, with a warning', () => {
    program(process.env.PATH, 'micromamba', '[ "$1" != create ]')
    expect(prepareFfmpeg()).toEqual([])
    expect(ffmpegInUse().origin).toBe('fallback')
    expect(console.error).toHaveBeenLastCalledWith(expect.stringContaining('from 2018'))
    expect(readdirSync(cacheFolder())).toEqual([])
  })

  test('with none to be had, the system’s is asked for', () => {
    npmBuild.folder = null
    expect(prepareFfmpeg()).toEqual(FFMPEG)
  })
})
