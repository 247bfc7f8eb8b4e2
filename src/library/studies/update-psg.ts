import { readdirSync, renameSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { loadFft } from '../../core/dsp/fft'
import { UserError } from '../../core/errors'
import { openEdf } from '../../core/formats/edf/reader'
import type { NightChoices } from '../../core/model/import'
import type { Signal } from '../../core/model/psg'
import type { Psg } from '../../core/model/study'
import { FileError, blaming } from '../files/file-errors'
import { fileSource, fingerprint } from '../files/file-source'
import { syncFolder } from '../files/write-file'
import { checkpoint, partOf, type Job } from '../job'
import {
  SYNCING,
  analysePsg,
  checkOffset,
  syncByHand,
  type HeardNight,
} from '../night/analyse-night'
import { openNight, withChosenRoles, type NightFiles } from '../night/open-night'
import { combineSources, sourcesOf, withNewSources, type PsgSource } from '../night/psg-sources'
import type { Library } from '../store/library'
import { withRememberedChoices } from '../store/settings'
import { CHANNEL_PREFIX, readLoudness } from '../store/study-files'
import { readContent, readEpisodes, writeContents } from '../store/study-rows'
import { channelsToCopy, copyChannels, storedSignals } from './store-psg'

function heardBefore(library: Library, id: string): HeardNight {
  const { start, parts, warnings, ...sound } = readContent(library.db, id, 'sound')
  const loudnessDb = readLoudness(library.studyFolder(id))
  return {
    start,
    parts,
    warnings,
    sound: { ...sound, loudnessDb, episodes: readEpisodes(library.db, id) },
  }
}

function signalsOf({ path, fingerprint: expected }: PsgSource): Signal[] {
  const source = fileSource(path)
  if (fingerprint(source) !== expected) {
    throw new FileError(
      path,
      'it has changed since it was imported. Add the PSG to the night again.',
    )
  }
  return blaming(path, () => openEdf(source).signals)
}

/** The same EDF again keeps its channels and their roles. */
function withChoices(
  edf: PsgSource,
  before: PsgSource | undefined,
  choices: NightChoices,
): PsgSource {
  const recording = edf.fingerprint === before?.fingerprint ? before.recording : edf.recording
  const channels = withChosenRoles(edf.path, recording?.channels ?? [], choices)
  return { ...edf, recording: recording && { ...recording, channels } }
}

/** A sync set by hand holds only as long as the PSG axis starts where it did. */
function hasSameAxis(a: Psg | null, b: Psg): boolean {
  return a !== null && a.start?.timeOfDay === b.start?.timeOfDay
}

function removeUnusedChannels(library: Library, id: string): void {
  const folder = library.studyFolder(id)
  const channels = readContent(library.db, id, 'psg')?.channels ?? []
  const own = channels.flatMap(({ stored }) => stored?.file ?? [])
  for (const name of readdirSync(folder).filter((name) => name.startsWith(CHANNEL_PREFIX))) {
    if (!own.some((file) => name.startsWith(file))) rmSync(join(folder, name), { force: true })
  }
}

/** Copies are made aside, so that a file under its final name is always whole. */
async function withChannelsCopied(
  library: Library,
  folder: string,
  edf: PsgSource,
  wanted: number[],
  job: Job,
): Promise<PsgSource> {
  if (wanted.length === 0) return edf
  const scratch = library.makeScratchFolder()
  try {
    const copied = await copyChannels(edf, signalsOf(edf), wanted, scratch, job)
    for (const name of readdirSync(scratch)) renameSync(join(scratch, name), join(folder, name))
    syncFolder(folder)
    return copied
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

/** Adds or replaces a night's PSG and scoring, or changes its channels' roles, and syncs again. No label moves. */
export async function updatePsg(
  library: Library,
  id: string,
  files: Pick<NightFiles, 'psg' | 'scorings'>,
  choices: NightChoices,
  job: Job,
): Promise<void> {
  const { db } = library
  const folder = library.studyFolder(id)
  const before = readContent(db, id, 'sources')
  const heard = heardBefore(library, id)
  const isEdf = ({ kind }: PsgSource): boolean => kind === 'psg'
  const sources = withNewSources(before, sourcesOf(files)).map((source) =>
    isEdf(source) ? withChoices(source, before.find(isEdf), choices) : source,
  )
  const edfAt = sources.findIndex(isEdf)
  if (heard.parts.length === 0 && sources[edfAt].fingerprint !== before.find(isEdf)?.fingerprint) {
    throw new UserError(
      'This night’s sound is its PSG’s microphone channel, so another PSG is another night. Import it on its own.',
    )
  }
  const wanted = channelsToCopy(combineSources(sources)?.channels ?? [])
  if (edfAt !== -1)
    sources[edfAt] = await withChannelsCopied(
      library,
      folder,
      sources[edfAt],
      wanted,
      partOf(job, 0, 0.5),
    )

  const psg = combineSources(sources)
  checkOffset(choices, psg)
  if (!psg) return
  try {
    job.report(SYNCING, 0.5)
    await loadFft()
    const found = analysePsg(heard, psg, storedSignals(psg.channels, folder))
    await checkpoint(job)
    library.write(() => {
      const kept = hasSameAxis(readContent(db, id, 'psg'), psg)
        ? readContent(db, id, 'manualSync')
        : null
      writeContents(db, id, { sources, ...found, manualSync: syncByHand(heard, choices) ?? kept })
    })
  } finally {
    // The old PSG's channels, or after a failure the new one's.
    removeUnusedChannels(library, id)
  }
}

export function notAttachable(path: string): FileError {
  return new FileError(
    path,
    'it is a recording, and only a PSG or a scoring can be added to a night.',
  )
}

export async function attachFiles(
  library: Library,
  id: string,
  paths: readonly string[],
  choices: NightChoices,
  job: Job,
): Promise<void> {
  const night = await openNight(
    paths.map((path) => resolve(path)),
    withRememberedChoices(library, choices),
  )
  if (night.parts.length > 0) throw notAttachable(night.parts[0].path)
  await updatePsg(library, id, night, choices, job)
}

/** Copies a channel that has no role into the library, so that it can be shown. */
export async function keepChannel(
  library: Library,
  id: string,
  channel: number,
  job: Job,
): Promise<void> {
  const sources = readContent(library.db, id, 'sources')
  const edfAt = sources.findIndex(
    ({ recording }) => recording?.channels.at(channel)?.stored === null,
  )
  if (edfAt === -1) return
  sources[edfAt] = await withChannelsCopied(
    library,
    library.studyFolder(id),
    sources[edfAt],
    [channel],
    job,
  )
  library.write(() => {
    const psg = readContent(library.db, id, 'psg')
    writeContents(library.db, id, {
      sources,
      psg: psg && { ...psg, channels: sources[edfAt].recording?.channels ?? [] },
    })
  })
}
