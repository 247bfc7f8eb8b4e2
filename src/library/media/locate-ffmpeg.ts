import { accessSync, constants, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, dirname, join, resolve } from 'node:path'
import { UserError } from '../../core/errors'

const EXECUTABLE = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg'

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK)
    return statSync(path).isFile()
  } catch {
    return false
  }
}

function inPackage(name: string): string[] {
  try {
    const manifest = createRequire(import.meta.url).resolve(`${name}/package.json`)
    return [join(dirname(manifest), EXECUTABLE)]
  } catch {
    return []
  }
}

export function locateFfmpeg(): string {
  const setting = process.env.STERTOR_FFMPEG
  if (setting) {
    if (isExecutable(setting)) return resolve(setting)
    throw new UserError(
      `ffmpeg was not found at ${setting}, where STERTOR_FFMPEG points. Correct or unset it.`,
    )
  }
  const onPath = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  const found = [
    ...inPackage('ffmpeg-static'),
    ...onPath.map((folder) => join(folder, EXECUTABLE)),
    ...inPackage(`@ffmpeg-installer/${process.platform}-${process.arch}`),
  ].find(isExecutable)
  if (found) return found
  throw new UserError(
    'ffmpeg was not found, and Stertor needs it to read sound. Install it, or set STERTOR_FFMPEG to its path.',
  )
}
