// npm runs this when it installs from git, and also on each `npx stertor` in a checkout.
import { copyFileSync, existsSync, mkdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, buildOnce, npm } from './build.js'

/**
 * To prepare `npm install --global GIT-URL`, npm runs a second npm in a temporary clone. That one
 * inherits `--global`, and so replaces the new folder and its packages by a link to the clone,
 * which is then deleted. This puts the folder and its packages back.
 */
function mendGlobalInstall() {
  const { _PACOTE_NO_PREPARE_: isSecondNpm, npm_config_global_prefix: prefix } = process.env
  if (!isSecondNpm || !prefix) return
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'stertor')
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(ROOT)) return
  unlinkSync(folder)
  mkdirSync(folder)
  for (const name of ['package.json', 'package-lock.json'])
    copyFileSync(join(ROOT, name), join(folder, name))
  npm('ci --omit=dev', folder)
  rmSync(join(folder, 'package-lock.json'))
}

buildOnce()
mendGlobalInstall()
