// Tries each program that Stertor depends on. Nothing here changes a file or uses the network.
import { spawnSync } from 'node:child_process'
import { UserError } from '../../core/errors'
import { ffmpegInUse, type FoundFfmpeg } from '../media/locate-ffmpeg'
import { locateElectron, versionsOfElectron, type FoundElectron } from './electron'
import { REINSTALL, RUN_SETUP } from './installation'
import { findCompiledSqlite, needsCompiledSqlite, openSqlite, sqlitePackage } from './sqlite'

export type Origin = FoundFfmpeg['origin'] | FoundElectron['origin'] | 'prebuilt' | 'compiled'

export interface Finding {
  ok: boolean
  version: string | null
  path: string | null
  origin: Origin | null
  /** What is wrong and how to mend it or, if `ok`, what could be better. */
  advice: string | null
}

/** `examine` notes what it learns as it goes, so a failure still says which program was tried. */
function finding(examine: (found: Finding) => void): Finding {
  const found: Finding = { ok: true, version: null, path: null, origin: null, advice: null }
  try {
    examine(found)
    return found
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    return { ...found, ok: false, advice: error.message }
  }
}

export function diagnoseFfmpeg(): Finding {
  return finding((found) => {
    const { path, origin } = Object.assign(found, ffmpegInUse())
    const { stdout, stderr, error } = spawnSync(path, ['-encoders'], {
      encoding: 'utf8',
      timeout: 60_000,
    })
    const another = 'Install another, or set STERTOR_FFMPEG to its path.'
    found.version = /^ffmpeg version (\S+)/m.exec(stderr ?? '')?.[1] ?? null
    if (!found.version) {
      const why = error?.message ?? (stderr.trim().split('\n').at(-1) || 'it gave no version')
      throw new UserError(`ffmpeg at ${path} does not start (${why}). ${another}`)
    }
    if (!/\blibx264\b/.test(stdout))
      found.advice = `It has no libx264, which the demo night and some cameras’ pictures need. ${another}`
    else if (origin === 'fallback') found.advice = `This build is from about 2018. ${another}`
  })
}

export function diagnoseSqlite(): Finding {
  return finding((found) => {
    const compiled = findCompiledSqlite()
    const inPackage = compiled?.startsWith(sqlitePackage())
    Object.assign(
      found,
      compiled && (inPackage || needsCompiledSqlite(process.versions))
        ? { path: compiled, origin: 'compiled' }
        : { path: sqlitePackage(), origin: 'prebuilt' },
    )
    try {
      const db = openSqlite(':memory:')
      found.version = db.prepare('SELECT sqlite_version()').pluck().get() as string
      db.close()
    } catch (error) {
      if (error instanceof UserError) throw error
      const wayOut = found.origin === 'compiled' ? `Delete ${found.path}. ${RUN_SETUP}` : REINSTALL
      throw new UserError(
        `SQLite does not load (${(error as Error).message.split('\n')[0]}). ${wayOut}`,
      )
    }
  })
}

export function diagnoseElectron(): Finding {
  return finding((found) => {
    const { path, origin } = Object.assign(found, locateElectron())
    const versions = versionsOfElectron(path)
    found.version = versions.electron
    if (needsCompiledSqlite(versions) && !findCompiledSqlite())
      throw new UserError(`SQLite is not compiled for this Electron. ${RUN_SETUP}`)
    if (origin === 'fallback')
      found.advice = `It is past its support. With the internet at hand, delete its folder and run \`stertor setup\`.`
  })
}
