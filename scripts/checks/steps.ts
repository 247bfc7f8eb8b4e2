// What the checks of the package and of the installs share.
import assert from 'node:assert/strict'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { stertor } from '../../e2e/app'
import { VIRTUAL_DISPLAY, type Need } from '../../src/setup/system-packages'
import { prepareApp, runAgainOnVirtualDisplay } from '../setup/prepare'
import { stop } from '../setup/shell'

/** Runs the script again under Xvfb, also on a desktop, where it would take the keyboard. */
export async function moveToVirtualDisplay(needs: Need[] = []): Promise<void> {
  if (process.platform !== 'linux') stop('This check runs on Linux only.')
  if (process.env.STERTOR_ON_XVFB) return
  await prepareApp([...VIRTUAL_DISPLAY, ...needs])
  process.env.STERTOR_ON_XVFB = '1'
  delete process.env.WAYLAND_DISPLAY
  runAgainOnVirtualDisplay()
}

/** Outside the checkout, so that none of its packages can be found by accident. */
export function outsideFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'stertor-check-'))
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }))
  return folder
}

export function writeNight(folder: string): string[] {
  stertor('demo', '--out', folder, '--hours', '0.1', '--ahi', '45')
  return ['demo.mp4', 'demo.edf', 'demo-scoring.txt'].map((name) => join(folder, name))
}

export function assertTwoPages(pdf: string): void {
  assert.equal(readFileSync(pdf, 'latin1').match(/\/Type \/Page\b/g)?.length, 2)
}

export async function step<T>(name: string, work: () => T | Promise<T>): Promise<T> {
  const start = performance.now()
  const result = await work()
  console.log(`ok  ${name} (${((performance.now() - start) / 1000).toFixed(0)} s)`)
  return result
}
