// The way into every npm script. It is plain JavaScript because it runs in a bare clone: it
// installs the npm packages if they are missing or stale, then hands over to the TypeScript task.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('..', import.meta.url))

function checkNodeVersion() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major > 20 || (major === 20 && minor >= 19)) return
  console.error(`Stertor needs Node.js 20.19 or newer, and this is ${process.versions.node}.`)
  process.exit(1)
}

function ensurePackages() {
  const stampFile = join(root, 'node_modules', '.stertor-lock-hash')
  const lockHash = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex')
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === lockHash) return

  const npm = (command) =>
    spawnSync(`npm ${command}`, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status === 0
  const installedByHand =
    !existsSync(stampFile) &&
    existsSync(join(root, 'node_modules')) &&
    spawnSync('npm ls --include=dev', { cwd: root, shell: true }).status === 0
  if (!installedByHand) {
    console.error('Installing the npm packages…')
    // Install scripts download or compile. scripts/setup does both itself, with fallbacks.
    if (!npm('ci --ignore-scripts --include=dev --loglevel=error')) {
      console.error('The npm packages could not be installed. Check that npm reaches its registry.')
      process.exit(1)
    }
  }
  writeFileSync(stampFile, lockHash)
}

checkNodeVersion()
ensurePackages()
const [task, ...args] = process.argv.slice(2)
const { status } = spawnSync(process.execPath, ['--import', 'tsx', join(root, task), ...args], {
  cwd: root,
  stdio: 'inherit',
})
process.exit(status ?? 1)
