import { accessSync, constants, statSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'
import { UserError } from '../../core/errors'
import { ROOT, cacheFolder, findPackage } from '../runtime/installation'

export const FFMPEG_FILE = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg'

/** Holds a build from about 2018 itself, where `ffmpeg-static` has to download one. */
export const FALLBACK_PACKAGE = `@ffmpeg-installer/${process.platform}-${process.arch}`

const IS_DESKTOP_APP = ROOT.endsWith('.asar')

export interface FoundFfmpeg {
  path: string
  origin: 'setting' | 'app' | 'download' | 'system' | 'conda-forge' | 'fallback'
}

/** Where the set-up keeps conda-forge's build: `bin`, `lib` and `licences.txt`. */
export function condaForgeFolder(): string {
  return join(cacheFolder(), 'ffmpeg')
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

/** Every ffmpeg that could be used without a setting, the best first. */
export function installedFfmpegs(): FoundFfmpeg[] {
  const folders: [FoundFfmpeg['origin'], (string | null)[]][] = [
    ['app', IS_DESKTOP_APP ? [join(ROOT, '..', 'ffmpeg', 'bin')] : []],
    ['download', [findPackage('ffmpeg-static')]],
    ['system', (process.env.PATH ?? '').split(delimiter)],
    ['conda-forge', [join(condaForgeFolder(), 'bin')]],
    ['fallback', [findPackage(FALLBACK_PACKAGE)]],
  ]
  return folders
    .flatMap(([origin, each]) =>
      each.flatMap((folder) => (folder ? [{ path: join(folder, FFMPEG_FILE), origin }] : [])),
    )
    .filter(({ path }) => isExecutable(path))
}

export function ffmpegInUse(): FoundFfmpeg {
  const setting = process.env.STERTOR_FFMPEG
  if (setting) {
    if (isExecutable(setting)) return { path: resolve(setting), origin: 'setting' }
    throw new UserError(
      `ffmpeg was not found at ${setting}, where STERTOR_FFMPEG points. Correct or unset it.`,
    )
  }
  const found = installedFfmpegs().at(0)
  if (found) return found
  const wayOut = IS_DESKTOP_APP ? 'Install Stertor again' : 'Run `stertor setup`'
  throw new UserError(
    `ffmpeg was not found, and Stertor needs it to read sound. ${wayOut}, or set STERTOR_FFMPEG to its path.`,
  )
}

export function locateFfmpeg(): string {
  return ffmpegInUse().path
}
