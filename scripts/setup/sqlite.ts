import { copyFileSync, cpSync, existsSync, mkdirSync } from 'node:fs'
import { readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { CACHE, ROOT, inScratchFolder, packageFolder, runQuietly, say, stop } from './shell'
import { COMPILER, ensureSystemPackages, type Need } from './system-packages'

const PACKAGE = packageFolder('better-sqlite3')
const BINARY = join('build', 'Release', 'better_sqlite3.node')

/** better-sqlite3's prebuilt binaries ask for Node-API 10, and crash a runtime that stops at 9. */
export const NODE_NEEDS_COMPILED_SQLITE = Number(process.versions.napi) < 10

function cachedBinary(): string {
  const manifest = readFileSync(join(PACKAGE, 'package.json'), 'utf8')
  const { version } = JSON.parse(manifest) as { version: string }
  return join(CACHE, `better-sqlite3-${version}-${process.platform}-${process.arch}.node`)
}

export function needsOfCompiledSqlite(): Need[] {
  return existsSync(join(PACKAGE, BINARY)) || existsSync(cachedBinary()) ? [] : COMPILER
}

function compile(target: string): void {
  say('Compiling SQLite for a runtime older than Node.js 22. This takes about two minutes, once…')
  inScratchFolder((folder) => {
    const source = join(folder, 'better-sqlite3')
    cpSync(PACKAGE, source, { recursive: true })
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction')

    // The experimental level has the same calls as level 10, and old runtimes accept it.
    const gypFile = join(source, 'binding.gyp')
    const gyp = readFileSync(gypFile, 'utf8')
    const wanted = "'NAPI_VERSION=10'"
    if (!gyp.includes(wanted)) stop(`better-sqlite3's binding.gyp no longer sets ${wanted}.`)
    const defines = [
      'NAPI_EXPERIMENTAL',
      'NODE_API_EXPERIMENTAL_NOGC_ENV_OPT_OUT',
      'NODE_API_EXPERIMENTAL_BASIC_ENV_OPT_OUT',
    ]
    writeFileSync(gypFile, gyp.replace(wanted, defines.map((name) => `'${name}'`).join(', ')))

    // node-gyp downloads Node's headers unless it is shown the ones installed beside Node.
    const env: NodeJS.ProcessEnv = { ...process.env, JOBS: 'max' }
    const prefix = dirname(dirname(process.execPath))
    if (existsSync(join(prefix, 'include', 'node', 'node_api.h'))) env.npm_config_nodedir ??= prefix
    runQuietly('npm run build-release', [], { cwd: source, env, shell: true })
    renameSync(join(source, BINARY), target)
  })
}

/** Puts a binary that old and new runtimes both load where it wins over the prebuilt ones. */
export function ensureCompiledSqlite(): void {
  const installed = join(PACKAGE, BINARY)
  if (existsSync(installed)) return
  ensureSystemPackages(needsOfCompiledSqlite())
  if (!existsSync(cachedBinary())) compile(cachedBinary())
  mkdirSync(dirname(installed), { recursive: true })
  copyFileSync(cachedBinary(), `${installed}.part`)
  renameSync(`${installed}.part`, installed)
}
