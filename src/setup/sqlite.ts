import { cpSync, existsSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { UserError } from '../core/errors'
import { BUILT_BINARY, cachedSqliteBinary } from '../library/runtime/sqlite'
import { findCompiledSqlite, sqlitePackage } from '../library/runtime/sqlite'
import { inScratchFolder, npm, say } from './shell'
import { COMPILER, ensureSystemPackages, type Need } from './system-packages'

/** The package's own -O3 takes over twice as long. */
const QUICK_TO_COMPILE = '-Os'

export function needsOfCompiledSqlite(): Need[] {
  return findCompiledSqlite() ? [] : COMPILER
}

/** Puts a binary that old and new runtimes both load in the cache. */
export function ensureCompiledSqlite(): void {
  if (findCompiledSqlite()) return
  ensureSystemPackages(COMPILER)
  say('Compiling SQLite for a runtime older than Node.js 22. This takes about a minute, once…')
  inScratchFolder((folder) => {
    const source = join(folder, 'better-sqlite3')
    cpSync(sqlitePackage(), source, { recursive: true })
    const headers = createRequire(join(sqlitePackage(), 'package.json')).resolve('node-addon-api')
    symlinkSync(dirname(dirname(headers)), join(folder, 'node_modules'), 'junction')

    // The experimental level has the same calls as level 10, and old runtimes accept it.
    const gypFile = join(source, 'binding.gyp')
    const gyp = readFileSync(gypFile, 'utf8')
    const wanted = "'NAPI_VERSION=10'"
    if (!gyp.includes(wanted))
      throw new UserError(`better-sqlite3's binding.gyp no longer sets ${wanted}.`)
    const defines = [
      'NAPI_EXPERIMENTAL',
      'NODE_API_EXPERIMENTAL_NOGC_ENV_OPT_OUT',
      'NODE_API_EXPERIMENTAL_BASIC_ENV_OPT_OUT',
    ]
    writeFileSync(gypFile, gyp.replace(wanted, defines.map((name) => `'${name}'`).join(', ')))

    // node-gyp downloads Node's headers unless it is shown the ones installed beside Node.
    const env: NodeJS.ProcessEnv = { CFLAGS: QUICK_TO_COMPILE, ...process.env, JOBS: 'max' }
    const prefix = dirname(dirname(process.execPath))
    if (existsSync(join(prefix, 'include', 'node', 'node_api.h'))) env.npm_config_nodedir ??= prefix
    npm('run build-release', source, env)
    renameSync(join(source, BUILT_BINARY), cachedSqliteBinary())
  })
}
