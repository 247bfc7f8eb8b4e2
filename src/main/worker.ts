// A utility process: it opens the library, and answers the main process.
import { codeOf, ifPossible } from '../library/files/file-errors'
import { watchedJob } from '../library/job'
import { Library, libraryExists, libraryGone } from '../library/store/library'
import { Pictures } from '../library/studies/picture'
import type { Outcome } from '../preload/bridge'
import { handlersFor } from './handlers'
import { FOLDER_CALLS } from './handlers/upkeep'
import { noteSave } from './held-edits'
import { logFault } from './log'
import { outcomeOf } from './outcome'
import type { FromWorker, ToWorker, WorkerCalls } from './worker-messages'

/** After these a connection stays useless, though the drive is back or may be written again. */
const SPOILING = ['SQLITE_IOERR', 'SQLITE_READONLY', 'SQLITE_CANTOPEN']

const send = (message: FromWorker): void => process.parentPort.postMessage(message)
const cancellation = new AbortController()
const job = watchedJob(cancellation.signal, (progress) => send({ progress }))

const folder = process.argv[2]
// A new library must not spring up where the drive with the real one was.
let mustExist = process.argv[3] === 'existing'
// Opened by the first call, so that a library that cannot be opened is that call's failure.
let opened: Library | undefined
let isSpoilt = false
let pictures: Pictures | undefined

const HANDLERS = handlersFor(job, (library) => (pictures ??= new Pictures(library)))

function closeLibrary(): void {
  ifPossible(() => pictures?.close())
  opened?.close()
  pictures = opened = undefined
  isSpoilt = false
}

function library(): Library {
  if (isSpoilt || opened?.isInPlace === false) closeLibrary()
  if (opened) return opened
  if (mustExist && !libraryExists(folder)) throw libraryGone(folder)
  opened = new Library(folder)
  mustExist = true
  return opened
}

async function call(name: keyof WorkerCalls, args: unknown[]): Promise<unknown> {
  const handler = HANDLERS[name] as (place: { folder: string }, ...args: unknown[]) => unknown
  try {
    return await handler(FOLDER_CALLS.includes(name) ? { folder } : library(), ...args)
  } catch (error) {
    isSpoilt ||= SPOILING.includes(codeOf((error as Error).cause ?? error))
    throw error
  }
}

async function answer(name: keyof WorkerCalls, args: unknown[]): Promise<Outcome<unknown>> {
  const outcome = await outcomeOf(() => call(name, args))
  if (name === 'saveEdits')
    noteSave(...(args as Parameters<WorkerCalls['saveEdits']>), 'value' in outcome)
  return outcome
}

// Node.js would print the fault's message, which may quote a patient's data.
process.on('uncaughtException', (error) => {
  logFault(error)
  process.exit(1)
})

process.parentPort.on('message', ({ data }: { data: ToWorker }) => {
  if (data === 'cancel') cancellation.abort()
  else if (data === 'close') {
    closeLibrary()
    process.exit(0)
  } else void answer(data.name, data.args).then((outcome) => send({ id: data.id, outcome }))
})
