import { spawnSync } from 'node:child_process'
import { UserError } from '../core/errors'
import { IS_ROOT } from '../library/runtime/installation'
import { runQuietly, say, succeeds } from './shell'

/** Something on the machine, and the Debian package that brings it. */
export type Need = { package: string } & ({ command: string } | { library: string })

export const COMPILER: Need[] = [
  { package: 'g++', command: 'g++' },
  { package: 'make', command: 'make' },
  { package: 'python3', command: 'python3' },
]

export const UNZIP: Need[] = [{ package: 'unzip', command: 'unzip' }]

export const FFMPEG: Need[] = [{ package: 'ffmpeg', command: 'ffmpeg' }]

export const VIRTUAL_DISPLAY: Need[] = [
  { package: 'xvfb', command: 'xvfb-run' },
  { package: 'xauth', command: 'xauth' },
]

export const STRACE: Need[] = [{ package: 'strace', command: 'strace' }]

export const ELECTRON_LIBRARIES: Need[] = [
  { package: 'libgtk-3-0', library: 'libgtk-3.so.0' },
  { package: 'libnss3', library: 'libnss3.so' },
  { package: 'libasound2', library: 'libasound.so.2' },
  { package: 'libgbm1', library: 'libgbm.so.1' },
  { package: 'libxss1', library: 'libXss.so.1' },
  { package: 'libxtst6', library: 'libXtst.so.6' },
  { package: 'libnotify4', library: 'libnotify.so.4' },
]

function missingPackages(needs: Need[]): string[] {
  const libraries = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' }).stdout as
    string | null
  const isMet = (need: Need): boolean =>
    'command' in need
      ? succeeds('sh', ['-c', 'command -v "$0"', need.command])
      : !libraries || libraries.includes(need.library)
  return needs.filter((need) => !isMet(need)).map((need) => need.package)
}

/** Debian 13 and Ubuntu 24.04 renamed some libraries for 64-bit time. */
function nameOnThisRelease(name: string): string {
  return succeeds('apt-cache', ['show', `${name}t64`]) ? `${name}t64` : name
}

export function canInstallSystemPackages(): boolean {
  return process.platform === 'linux' && IS_ROOT && succeeds('apt-get', ['--version'])
}

/** Installs what is missing as root. Anyone else gets the one command that does. */
export function ensureSystemPackages(needs: Need[]): void {
  if (process.platform !== 'linux') return
  const missing = missingPackages(needs)
  if (missing.length === 0) return

  if (!succeeds('apt-get', ['--version'])) {
    throw new UserError(
      `Install your distribution's equivalents of these Debian packages: ${missing.join(' ')}`,
    )
  }
  if (!IS_ROOT) {
    const names = missing.map(nameOnThisRelease).join(' ')
    throw new UserError(
      'Stertor needs some system packages. Run this, then try again:\n\n' +
        `  sudo sh -c 'apt-get update && apt-get install -y ${names}'`,
    )
  }
  say(`Installing system packages: ${missing.join(' ')}…`)
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
  runQuietly('apt-get', ['update'], { env })
  const names = missing.map(nameOnThisRelease)
  runQuietly('apt-get', ['install', '-y', '--no-install-recommends', ...names], { env })
}
