// A utility process: the library's use cases, as the window calls them.
import { CancelledError } from '../core/errors'
import { exportBundle } from '../library/bundles/export-bundle'
import { mergeBundle } from '../library/bundles/merge-bundle'
import { messageFor } from '../library/files/file-errors'
import { watchedJob } from '../library/job'
import { Library } from '../library/store/library'
import { readSettings, writeSettings } from '../library/store/settings'
import { exportAudit } from '../library/studies/export-audit'
import { exportLabels } from '../library/studies/export-labels'
import { importDemo } from '../library/studies/import-demo'
import { importLabels } from '../library/studies/import-labels'
import { importNight } from '../library/studies/import-night'
import { Pictures, missingVideos, relocateVideos } from '../library/studies/picture'
import { planImport, previewNight } from '../library/studies/preview-night'
import {
  readEnvelope,
  readSound,
  readSpectrogram,
  readSyncOverlay,
  readTile,
} from '../library/studies/signals'
import * as studies from '../library/studies/studies'
import { attachFiles, keepChannel } from '../library/studies/update-psg'
import type { Outcome } from '../preload/bridge'
import type { FromWorker, ToWorker, WorkerCalls } from './worker-messages'

type Handlers = {
  [Name in keyof WorkerCalls]: (
    library: Library,
    ...args: Parameters<WorkerCalls[Name]>
  ) => ReturnType<WorkerCalls[Name]> | Promise<ReturnType<WorkerCalls[Name]>>
}

const send = (message: FromWorker): void => process.parentPort.postMessage(message)
const cancellation = new AbortController()
const job = watchedJob(cancellation.signal, (progress) => send({ progress }))

// Opened by the first call, so that a library that cannot be opened is that call's failure.
let opened: Library | undefined
let pictures: Pictures | undefined

const HANDLERS: Handlers = {
  listStudies: studies.listStudies,
  listRaters: studies.listRaters,
  openStudy: studies.openStudyAs,
  saveEdits: studies.saveEdits,
  setManualSync: studies.setManualSync,
  changePatient: studies.changePatient,
  removeStudy: studies.removeStudy,
  readTile,
  readSpectrogram,
  readSound,
  readEnvelope,
  readSyncOverlay,
  missingVideos,
  relocateVideos,
  readSettings,
  writeSettings,
  previewNight,
  importLabels,
  pictureFile: (library, ...args) => (pictures ??= new Pictures(library)).fileOf(...args),
  planImport: (library, ...args) => planImport(library, ...args, job),
  importNight: (library, ...args) => importNight(library, ...args, job),
  importDemo: (library) => importDemo(library, job),
  attachFiles: (library, ...args) => attachFiles(library, ...args, job),
  keepChannel: (library, ...args) => keepChannel(library, ...args, job),
  mergeBundle: (library, path) => mergeBundle(library, path, job),
  exportBundle: (library, path, id, withSound) => exportBundle(library, id, path, withSound, job),
  exportAudit: (library, path, id) => exportAudit(library, id, path),
  exportLabels: (library, path, id, options) => exportLabels(library, id, path, options),
}

async function answer(name: keyof WorkerCalls, args: unknown[]): Promise<Outcome<unknown>> {
  try {
    opened ??= new Library(process.argv[2])
    const handler = HANDLERS[name] as (library: Library, ...args: unknown[]) => unknown
    return { value: await handler(opened, ...args) }
  } catch (error) {
    const message = messageFor(error)
    if (message === null) console.error(error)
    const failure =
      message ?? `Stertor met a fault of its own (${String(error)}). Your saved work is safe.`
    return { failure, cancelled: error instanceof CancelledError }
  }
}

process.parentPort.on('message', ({ data }: { data: ToWorker }) => {
  if (data === 'cancel') cancellation.abort()
  else if (data === 'close') {
    pictures?.close()
    opened?.close()
    process.exit(0)
  } else void answer(data.name, data.args).then((outcome) => send({ id: data.id, outcome }))
})
