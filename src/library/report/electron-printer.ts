import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { UserError } from '../../core/errors'
import { writeWholeFile } from '../files/write-file'
import { ELECTRON_FLAGS, appEnvironment, locateElectron } from '../runtime/electron'
import { ROOT } from '../runtime/installation'
import type { Library } from '../store/library'

const TIMEOUT_MS = 120_000

/** Starts the app with no window and no need of a display, to print one page. */
export function printWithElectron(library: Library, html: string): Buffer {
  const electron = locateElectron().path
  const scratch = library.makeScratchFolder()
  const page = join(scratch, 'report.html')
  try {
    writeWholeFile(page, [html])
    const flags = [
      ...ELECTRON_FLAGS,
      ...(process.platform === 'linux' ? ['--ozone-platform=headless'] : []),
    ]
    const { stderr, error } = spawnSync(electron, [...flags, ROOT, `--print=${page}`], {
      env: appEnvironment(),
      encoding: 'utf8',
      timeout: TIMEOUT_MS,
    })
    if (existsSync(`${page}.pdf`)) return readFileSync(`${page}.pdf`)
    throw new UserError(
      `Electron could not print the report (${error?.message ?? stderr.trim().split('\n').at(-1)}). Run \`stertor doctor\`, or write the report as .html.`,
    )
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
