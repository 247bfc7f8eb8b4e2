// A utility process: it opens the library, and answers the main process.
import { watchedJob } from '../library/job'
import { Library } from '../library/store/library'
import { Pictures } from '../library/studies/picture'
import type { Outcome } from '../preload/bridge'
import { handlersFor } from './handlers'
import { outcomeOf } from './outcome'
import type { FromWorker, ToWorker, WorkerCalls } from './worker-messages'

const send = (message: FromWorker): void => process.parentPort.postMessage(message)
const cancellation = new AbortController()
const job = watchedJob(cancellation.signal, (progress) => send({ progress }))

// Opened by the first call, so that a library that cannot be opened is that call's failure.
let opened: Library | undefined
let pictures: Pictures | undefined

const HANDLERS = handlersFor(job, (library) => (pictures ??= new Pictures(library)))

function answer(name: keyof WorkerCalls, args: unknown[]): Promise<Outcome<unknown>> {
  const handler = HANDLERS[name] as (library: Library, ...args: unknown[]) => unknown
  return outcomeOf(() => handler((opened ??= new Library(process.argv[2])), ...args))
}

process.parentPort.on('message', ({ data }: { data: ToWorker }) => {
  if (data === 'cancel') cancellation.abort()
  else if (data === 'close') {
    pictures?.close()
    opened?.close()
    process.exit(0)
  } else void answer(data.name, data.args).then((outcome) => send({ id: data.id, outcome }))
})
