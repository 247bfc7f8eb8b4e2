// `npm run package [-- TARGET...]` builds the desktop app for this system, in `dist`.
import { cpSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { FFMPEG_FILE, condaForgeFolder, type FoundFfmpeg } from '../src/library/media/locate-ffmpeg'
import { versionsOfElectron } from '../src/library/runtime/electron'
import { selfContainedFfmpeg } from '../src/setup/ffmpeg'
import { npm } from '../src/setup/shell'
import { PACKAGING, runtimePackages, writeLicences } from './package-licences'
import { build, explain, prepareApp } from './setup/prepare'
import { ROOT, say, stop } from './setup/shell'

const DIST = join(ROOT, 'dist')
const EXTRA = join(DIST, 'extra')

interface PackContext {
  appOutDir: string
}

/** Never the system's, which needs libraries that another machine may not have. */
function addFfmpeg(): FoundFfmpeg {
  const found = selfContainedFfmpeg()
  if (!found)
    stop('There is no self-contained ffmpeg to pack. Connect to the internet, and run `npm ci`.')
  cpSync(found.path, join(EXTRA, 'ffmpeg', 'bin', FFMPEG_FILE))
  if (found.origin === 'conda-forge')
    cpSync(join(condaForgeFolder(), 'lib'), join(EXTRA, 'ffmpeg', 'lib'), { recursive: true })
  return found
}

/** What runs `electron FOLDER`, in the stock Electron and in the fallback. */
function removeDefaultApp({ appOutDir }: PackContext): void {
  const resources = process.platform === 'darwin' ? 'Electron.app/Contents/Resources' : 'resources'
  for (const name of ['default_app.asar', 'app'])
    rmSync(join(appOutDir, resources, name), { recursive: true, force: true })
}

async function pack(targets: string[]): Promise<void> {
  const electron = await prepareApp()
  rmSync(DIST, { recursive: true, force: true })
  const ffmpeg = addFfmpeg()
  build()
  writeLicences(join(EXTRA, 'licences'), ffmpeg)

  say('Installing electron-builder…')
  npm('ci --include=dev --ignore-scripts --prefer-offline', PACKAGING)
  const builder = createRequire(join(PACKAGING, 'package.json'))('electron-builder') as {
    build(options: object): Promise<string[]>
  }
  const system = { win32: 'win', darwin: 'mac' }[process.platform as string] ?? 'linux'
  await builder.build({
    projectDir: ROOT,
    [system]: targets,
    config: {
      extends: join(PACKAGING, 'electron-builder.yml'),
      electronDist: system === 'mac' ? join(electron, '..', '..', '..', '..') : dirname(electron),
      electronVersion: versionsOfElectron(electron).electron,
      files: runtimePackages().flatMap(({ name, optional }) =>
        optional ? `!**/node_modules/${name}/**` : [],
      ),
      afterExtract: removeDefaultApp,
    },
  })
  rmSync(EXTRA, { recursive: true })
  say(`The app is in ${DIST}.`)
}

await pack(process.argv.slice(2)).catch(explain)
