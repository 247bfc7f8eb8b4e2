import { chmodSync, existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { FALLBACK_PACKAGE, FFMPEG_FILE, installedFfmpegs } from '../library/media/locate-ffmpeg'
import type { FoundFfmpeg } from '../library/media/locate-ffmpeg'
import { findPackage } from '../library/runtime/installation'
import { DOWNLOAD_TIMEOUT_MS, say, succeeds } from './shell'
import { FFMPEG, canInstallSystemPackages, type Need } from './system-packages'

function installed(wanted: FoundFfmpeg['origin']): FoundFfmpeg | undefined {
  return installedFfmpegs().find(({ origin }) => origin === wanted)
}

export function downloadFfmpeg(): FoundFfmpeg | undefined {
  const folder = findPackage('ffmpeg-static')
  if (folder && !installed('download')) {
    say('Downloading ffmpeg…')
    // The installer would take what a broken download left for the whole.
    rmSync(join(folder, FFMPEG_FILE), { force: true })
    succeeds(process.execPath, [join(folder, 'install.js')], { timeout: DOWNLOAD_TIMEOUT_MS })
  }
  return installed('download')
}

export function fallbackFfmpeg(): FoundFfmpeg | undefined {
  const folder = findPackage(FALLBACK_PACKAGE)
  const path = folder && join(folder, FFMPEG_FILE)
  // The package's install script does this, unless npm skipped it.
  if (path && existsSync(path) && !installed('fallback')) chmodSync(path, 0o755)
  return installed('fallback')
}

/** Gets an ffmpeg from npm's packages if it can, and returns what the system must add. */
export function prepareFfmpeg(): Need[] {
  if (process.env.STERTOR_FFMPEG || installed('system') || downloadFfmpeg()) return []
  if (canInstallSystemPackages() || !fallbackFfmpeg()) return FFMPEG
  say('Using an ffmpeg from 2018, as a current one could not be downloaded. Install a newer one.')
  return []
}
