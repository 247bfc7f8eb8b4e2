import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { UserError } from '../../core/errors'
import { writeWholeFile } from '../files/write-file'
import type { Library } from '../store/library'

const TIMEOUT_MS = 120_000
const WAY_OUT = 'Run `npm start` once, which sets it up, or write the report as .html.'

function packageRoot(folder = import.meta.dirname): string {
  return existsSync(join(folder, 'package.json')) ? folder : packageRoot(dirname(folder))
}

/** Requiring the `electron` package would make it download its runtime. */
function downloadedElectron(): string[] {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'))
    return [join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8'))]
  } catch {
    return []
  }
}

/** The user's, the downloaded one, or the one that the set-up lays out on a closed network. */
function findElectron(): string {
  const { ELECTRON_EXEC_PATH, ELECTRON_OVERRIDE_DIST_PATH, XDG_CACHE_HOME } = process.env
  const cache = join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'stertor')
  const found = [
    ELECTRON_EXEC_PATH,
    ELECTRON_OVERRIDE_DIST_PATH && join(ELECTRON_OVERRIDE_DIST_PATH, 'electron'),
    ...downloadedElectron(),
    ...(existsSync(cache) ? readdirSync(cache).map((name) => join(cache, name, 'electron')) : []),
  ].find((path) => path && existsSync(path))
  if (!found)
    throw new UserError(`A PDF is printed by Electron, which is not installed here. ${WAY_OUT}`)
  return found
}

/** Starts the app with no window and no need of a display, to print one page. */
export function printWithElectron(library: Library, html: string): Buffer {
  const electron = findElectron()
  const scratch = library.makeScratchFolder()
  const page = join(scratch, 'report.html')
  try {
    writeWholeFile(page, [html])
    const flags = [
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ...(process.platform === 'linux' ? ['--ozone-platform=headless'] : []),
    ]
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
    const { stderr, error } = spawnSync(electron, [...flags, packageRoot(), `--print=${page}`], {
      env,
      encoding: 'utf8',
      timeout: TIMEOUT_MS,
    })
    if (existsSync(`${page}.pdf`)) return readFileSync(`${page}.pdf`)
    throw new UserError(
      `Electron could not print the report (${error?.message ?? stderr.trim().split('\n').at(-1)}). ${WAY_OUT}`,
    )
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
