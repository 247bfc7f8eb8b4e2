// The one place that loads SQLite, and only when asked, so that `stertor doctor` runs without it.
import type Sqlite from 'better-sqlite3'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { UserError } from '../../core/errors'
import { REINSTALL, RUN_SETUP, cacheFolder, findPackage } from './installation'

/** Where node-gyp writes a binary, and where better-sqlite3 looks before its prebuilt ones. */
export const BUILT_BINARY = join('build', 'Release', 'better_sqlite3.node')

export function sqlitePackage(): string {
  const folder = findPackage('better-sqlite3')
  if (folder) return folder
  throw new UserError(`The package better-sqlite3 is missing. ${REINSTALL}`)
}

export function cachedSqliteBinary(): string {
  const manifest = readFileSync(join(sqlitePackage(), 'package.json'), 'utf8')
  const { version } = JSON.parse(manifest) as { version: string }
  return join(cacheFolder(), `better-sqlite3-${version}-${process.platform}-${process.arch}.node`)
}

export function findCompiledSqlite(): string | undefined {
  return [join(sqlitePackage(), BUILT_BINARY), cachedSqliteBinary()].find(existsSync)
}

/** The prebuilt binaries ask for Node-API 10, and end an older runtime with a segmentation fault. */
export function needsCompiledSqlite(runtime: NodeJS.Dict<string>): boolean {
  return Number(runtime.napi) < 10
}

/** The binary for this runtime, unless better-sqlite3's own choice will do. */
function sqliteBinary(): string | undefined {
  if (!needsCompiledSqlite(process.versions)) return undefined
  const compiled = findCompiledSqlite()
  if (compiled) return compiled
  throw new UserError(`SQLite is not compiled for Node.js ${process.versions.node}. ${RUN_SETUP}`)
}

export function openSqlite(path: string, options: Sqlite.Options = {}): Sqlite.Database {
  const Database = createRequire(import.meta.url)(sqlitePackage()) as typeof Sqlite
  return new Database(path, { ...options, nativeBinding: sqliteBinary() })
}
