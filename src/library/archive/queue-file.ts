// The queue's state, which outlasts a restart. It is only a list of things to do: no study needs it.
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { FileError, blame, blaming } from '../files/file-errors'
import { writeWholeFile } from '../files/write-file'
import { openSqlite } from '../runtime/sqlite'
import type { Database } from '../store/database'
import type { Library } from '../store/library'
import { hasStudy } from '../store/study-rows'
import { queuedNightSchema } from './schemas'

const queueSchema = z.object({
  version: z.literal(1),
  isStopped: z.boolean(),
  waiting: z.array(queuedNightSchema),
  failed: z.array(queuedNightSchema.extend({ why: z.string() })),
  /** By key. Nothing in it names a file or a patient. */
  done: z.record(z.string(), z.object({ study: z.string(), isNew: z.boolean() })),
  /** The key under which each study last came in, from any queue. */
  keys: z.record(z.string(), z.string()),
})

export type Queue = z.infer<typeof queueSchema>

function folderOf(library: Library): string {
  return join(library.folder, 'queue')
}

function fileOf(library: Library): string {
  return join(folderOf(library), 'queue.json')
}

export function readQueue(library: Library): Queue {
  const path = fileOf(library)
  if (!existsSync(path))
    return { version: 1, isStopped: false, waiting: [], failed: [], done: {}, keys: {} }
  const text = blaming(path, () => readFileSync(path, 'utf8'))
  try {
    return queueSchema.parse(JSON.parse(text))
  } catch {
    throw new FileError(
      path,
      'it is damaged, or from a newer Stertor. Delete it, and import the folder again: no night is lost.',
    )
  }
}

/** The database's write lock keeps two processes from losing each other's changes. */
export function changeQueue(library: Library, change: (queue: Queue) => void): Queue {
  const folder = folderOf(library)
  return library.write(() => {
    const queue = readQueue(library)
    change(queue)
    blaming(folder, () => mkdirSync(folder, { recursive: true }))
    // Left by a process that died while it wrote.
    for (const name of readdirSync(folder).filter((name) => name.endsWith('.part')))
      rmSync(join(folder, name), { force: true })
    writeWholeFile(fileOf(library), [JSON.stringify(queue)])
    return queue
  })
}

/** Once a patient's nights are erased, the queue must neither name them nor bring more. */
export function forgetPatient(library: Library, pseudonym: string): void {
  if (!existsSync(fileOf(library))) return
  const ofOthers = <T extends Queue['waiting'][number]>(nights: T[]): T[] =>
    nights.filter(({ choices }) => choices.patient !== pseudonym)
  try {
    changeQueue(library, (queue) => {
      queue.waiting = ofOthers(queue.waiting)
      queue.failed = ofOthers(queue.failed)
      for (const study of Object.keys(queue.keys))
        if (!hasStudy(library.db, study)) delete queue.keys[study]
      for (const [key, { study }] of Object.entries(queue.done))
        if (!hasStudy(library.db, study)) delete queue.done[key]
    })
  } catch (error) {
    // A file that cannot be mended may still name the patient.
    if (!(error instanceof FileError && error.path === fileOf(library))) throw error
    rmSync(fileOf(library), { force: true })
  }
}

const locks = new Map<Library, Database>()

/**
 * False where another process is working on the queue. The lock is SQLite's, on an empty file,
 * because the system frees that after a kill or a power cut, and Node has no such lock of its own.
 */
export function lockQueue(library: Library): boolean {
  if (locks.has(library)) return true
  const path = join(folderOf(library), 'lock')
  let lock: Database | undefined
  try {
    mkdirSync(folderOf(library), { recursive: true })
    lock = openSqlite(path, { timeout: 0 })
    lock.pragma('journal_mode = MEMORY')
    locks.set(library, lock.exec('BEGIN EXCLUSIVE'))
    return true
  } catch (error) {
    lock?.close()
    if ((error as NodeJS.ErrnoException).code === 'SQLITE_BUSY') return false
    throw blame(path, error)
  }
}

export function unlockQueue(library: Library): void {
  locks.get(library)?.close()
  locks.delete(library)
}
