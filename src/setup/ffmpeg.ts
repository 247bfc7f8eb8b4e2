import { chmodSync, existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { FALLBACK_PACKAGE, FFMPEG_FILE, installedFfmpegs } from '../library/media/locate-ffmpeg'
import type { FoundFfmpeg } from '../library/media/locate-ffmpeg'
import { findPackage } from '../library/runtime/installation'
import { fetchFromCondaForge } from './conda-forge'
import { DOWNLOAD_TIMEOUT_MS, say, succeeds } from './shell'
import { FFMPEG, canInstallSystemPackages, type Need } from './system-packages'

function installed(wanted: FoundFfmpeg['origin']): FoundFfmpeg | undefined {
  return installedFfmpegs().find(({ origin }) => origin === wanted)
}

function condaForgeFfmpeg(): FoundFfmpeg | undefined {
  if (!installed('conda-forge')) fetchFromCondaForge()
  return installed('conda-forge')
}

function downloadFfmpeg(): FoundFfmpeg | undefined {
  const folder = findPackage('ffmpeg-static')
  if (folder && !installed('download')) {
    say('Downloading ffmpeg…')
    // The installer would take what a broken download left for the whole.
    rmSync(join(folder, FFMPEG_FILE), { force: true })
    succeeds(process.execPath, [join(folder, 'install.js')], { timeout: DOWNLOAD_TIMEOUT_MS })
  }
  return installed('download')
}

function fallbackFfmpeg(): FoundFfmpeg | undefined {
  const folder = findPackage(FALLBACK_PACKAGE)
  const path = folder && join(folder, FFMPEG_FILE)
  // The package's install script does this, unless npm skipped it.
  if (path && existsSync(path) && !installed('fallback')) chmodSync(path, 0o755)
  return installed('fallback')
}

/** One that needs none of the system's packages. A distribution's build gets fixes soonest. */
export function selfContainedFfmpeg(): FoundFfmpeg | undefined {
  const found = condaForgeFfmpeg() ?? downloadFfmpeg() ?? fallbackFfmpeg()
  if (found?.origin === 'fallback') {
    say(
      'Using an ffmpeg from 2018, as a current one could not be fetched. It has had no security ' +
        'fix since. With micromamba on the PATH, conda-forge’s is fetched instead.',
    )
  }
  return found
}

/** Returns what the system must add, where that is the best or the only way to an ffmpeg. */
export function prepareFfmpeg(): Need[] {
  if (process.env.STERTOR_FFMPEG || installedFfmpegs().some(({ origin }) => origin !== 'fallback'))
    return []
  return canInstallSystemPackages() || !selfContainedFfmpeg() ? FFMPEG : []
}
