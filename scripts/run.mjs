// The way into every npm script. It is plain JavaScript because it runs in a bare clone: it
// installs the npm packages if they are missing or stale, then hands over to the TypeScript task.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

function checkNodeVersion() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major > 20 || (major === 20 && minor >= 19)) return
  console.error(`Stertor needs Node.js 20.19 or newer, and this is ${process.versions.node}.`)
  process.exit(1)
}

function packagesIn(lockFile) {
  const path = join(root, lockFile)
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {}
}

function ensurePackages() {
  // npm writes this record last, so an install that was cut off does not count.
  const installed = packagesIn('node_modules/.package-lock.json')
  const isCurrent = Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) =>
      path === '' || optional || installed[path]?.version === version,
  )
  if (isCurrent) return

  console.error('Installing the npm packages…')
  // Install scripts download or compile. scripts/setup does both itself, with fallbacks.
  const install = 'npm ci --ignore-scripts --include=dev --loglevel=error'
  if (spawnSync(install, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status !== 0) {
    console.error('The npm packages could not be installed. Check that npm reaches its registry.')
    process.exit(1)
  }
}

checkNodeVersion()
ensurePackages()
const [task, ...args] = process.argv.slice(2)
const { status } = spawnSync(process.execPath, ['--import', 'tsx', join(root, task), ...args], {
  cwd: root,
  stdio: 'inherit',
})
process.exit(status ?? 1)
