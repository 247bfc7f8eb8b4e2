import { chmodSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { packageFolder, say, succeeds } from './shell'
import { FFMPEG, canInstallSystemPackages, type Need } from './system-packages'

const EXECUTABLE = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg'

/** Gets an ffmpeg from npm's packages if it can, and returns what the system must add. */
export function prepareFfmpeg(): Need[] {
  const staticFolder = packageFolder('ffmpeg-static')
  if (process.env.STERTOR_FFMPEG || existsSync(join(staticFolder, EXECUTABLE))) return []
  if (succeeds('ffmpeg', ['-version'])) return []

  say('Downloading ffmpeg…')
  const installer = join(staticFolder, 'install.js')
  if (succeeds(process.execPath, [installer], { timeout: 10 * 60_000 })) return []

  const platform = `${process.platform}-${process.arch}`
  const lastResort = join(packageFolder(`@ffmpeg-installer/${platform}`), EXECUTABLE)
  if (canInstallSystemPackages() || !existsSync(lastResort)) return FFMPEG
  chmodSync(lastResort, 0o755)
  say('Using an ffmpeg from 2018, as a current one could not be downloaded. Install a newer one.')
  return []
}
