// The licences of all that the desktop app holds. electron-builder adds Electron's and Chromium's.
import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync } from 'node:fs'
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { condaForgeFolder, type FoundFfmpeg } from '../src/library/media/locate-ffmpeg'
import { ROOT, say } from './setup/shell'

export const PACKAGING = join(ROOT, 'resources', 'packaging')

interface Locked {
  path: string
  name: string
  version: string
  license?: string
  dev?: boolean
  optional?: boolean
}

const read = (...path: string[]): string => readFileSync(join(...path), 'utf8')

/** All that Stertor may need when it runs. The optional ones are ffmpeg's, and what downloads it. */
export function runtimePackages(): Locked[] {
  const { packages } = JSON.parse(read(ROOT, 'package-lock.json')) as {
    packages: Record<string, Locked>
  }
  return Object.entries(packages)
    .filter(([path, { dev }]) => path !== '' && !dev)
    .map(([path, locked]) => ({ ...locked, path, name: path.replace(/.*node_modules\//, '') }))
}

/** The packages that stay in `node_modules`, in the form that Vite gives those it bundles. */
function unbundledPackages(): string[] {
  return runtimePackages()
    .filter(({ optional }) => !optional)
    .map(({ path, name, version, license }) => {
      const texts = readdirSync(join(ROOT, path))
        .filter((name) => /^(licen[cs]e|copying|notice)/i.test(name))
        .map((name) => read(ROOT, path, name))
      return [`## ${name} - ${version} (${license})`, ...texts].join('\n\n')
    })
}

function ffmpegNotice({ path, origin }: FoundFfmpeg): string {
  const build = execFileSync(path, ['-version'], { encoding: 'utf8' })
  if (build.includes('--enable-nonfree'))
    say('This ffmpeg was built with --enable-nonfree: the app may be used, but not passed on.')
  return [
    'Stertor runs ffmpeg as a separate program. It is free software under the GNU General Public License, whose text is below.',
    'Its source is at https://git.ffmpeg.org/ffmpeg.git, at the version or commit named here. Whoever passes this app on must offer that source too, with that of the libraries built into it.',
    build,
    ...(existsSync(`${path}.README`) ? [read(`${path}.README`)] : []),
    read(PACKAGING, 'GPL-3.0.txt'),
    ...(origin === 'conda-forge' ? [read(condaForgeFolder(), 'licences.txt')] : []),
  ].join('\n\n')
}

export function writeLicences(folder: string, ffmpeg: FoundFfmpeg): void {
  mkdirSync(folder, { recursive: true })
  copyFileSync(join(ROOT, 'LICENSE'), join(folder, 'stertor.txt'))
  writeFileSync(join(folder, 'ffmpeg.txt'), ffmpegNotice(ffmpeg))
  const bundled = ['main', 'renderer'].flatMap((part) =>
    read(ROOT, 'out', part, 'licences.md')
      .split(/^(?=## \S+ - \d)/m)
      .slice(1),
  )
  const sections = [...bundled, ...unbundledPackages()].map((section) => section.trim())
  writeFileSync(join(folder, 'packages.txt'), `${[...new Set(sections)].sort().join('\n\n')}\n`)
}
