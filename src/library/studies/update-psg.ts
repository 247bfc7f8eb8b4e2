import { join, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { loadFft } from '../../core/dsp/fft'
import { UserError } from '../../core/errors'
import { openEdf } from '../../core/formats/edf/reader'
import type { NightChoices } from '../../core/model/import'
import type { Signal } from '../../core/model/psg'
import type { Psg } from '../../core/model/study'
import { FileError, blaming } from '../files/file-errors'
import { fileSource, fingerprint } from '../files/file-source'
import { whileUnchanged } from '../files/unchanged'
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
import { adoptStudyFiles, inScratch } from '../store/adopt-study'
import { isDamaged } from '../store/checksums'
import type { Library } from '../store/library'
import { withRememberedChoices } from '../store/settings'
import { readLoudness } from '../store/study-files'
import { readContent, readEpisodes, writeContents } from '../store/study-rows'
import { channelsToCopy, copyChannels, storedSignals } from './store-psg'

const isEdf = ({ kind }: PsgSource): boolean => kind === 'psg'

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

/** Gives the sources that know of the copies. */
async function withChannelsCopied(
  sources: readonly PsgSource[],
  wanted: readonly number[],
  scratch: string,
  job: Job,
): Promise<PsgSource[]> {
  const edf = sources.find(isEdf)
  if (!edf || wanted.length === 0) return [...sources]
  const copied = await whileUnchanged([edf.path], async (checkUnchanged) => {
    const source = await copyChannels(edf, signalsOf(edf), wanted, scratch, job)
    checkUnchanged()
    return source
  })
  return sources.map((source) => (source === edf ? copied : source))
}

/** Inside a write. The sources were read long before, and another process may have been quicker. */
function adoptChannels(
  library: Library,
  id: string,
  before: readonly PsgSource[],
  scratch: string,
): void {
  if (!isDeepStrictEqual(readContent(library.db, id, 'sources'), before))
    throw new UserError('This night’s PSG or scoring was changed meanwhile. Try again.')
  adoptStudyFiles(library, id, scratch)
}

/** An EDF that is given again replaces the copies of its channels that are damaged. */
async function damagedChannels(folder: string, psg: Psg | null, job: Job): Promise<number[]> {
  const damaged: number[] = []
  for (const [index, { stored }] of (psg?.channels ?? []).entries()) {
    if (stored && (await isDamaged(join(folder, stored.file), 1, job))) damaged.push(index)
  }
  return damaged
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
  const chosen = withNewSources(before, sourcesOf(files)).map((source) =>
    isEdf(source) ? withChoices(source, before.find(isEdf), choices) : source,
  )
  if (
    heard.parts.length === 0 &&
    chosen.find(isEdf)?.fingerprint !== before.find(isEdf)?.fingerprint
  ) {
    throw new UserError(
      'This night’s sound is its PSG’s microphone channel, so another PSG is another night. Import it on its own.',
    )
  }
  const uncopied = combineSources(chosen)
  checkOffset(choices, uncopied)
  const wanted = [
    ...channelsToCopy(uncopied?.channels ?? []),
    ...(files.psg ? await damagedChannels(folder, uncopied, job) : []),
  ]
  await inScratch(library, async (scratch) => {
    const sources = await withChannelsCopied(chosen, wanted, scratch, partOf(job, 0, 0.5))
    const psg = combineSources(sources)
    if (!psg) return
    job.report(SYNCING, 0.5)
    await loadFft()
    const signals = psg.channels.flatMap((channel, index) =>
      storedSignals([channel], wanted.includes(index) ? scratch : folder),
    )
    const found = analysePsg(heard, psg, signals)
    await checkpoint(job)
    library.write(() => {
      adoptChannels(library, id, before, scratch)
      const kept = hasSameAxis(readContent(db, id, 'psg'), psg)
        ? readContent(db, id, 'manualSync')
        : null
      writeContents(db, id, { sources, ...found, manualSync: syncByHand(heard, choices) ?? kept })
    })
  })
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
  const before = readContent(library.db, id, 'sources')
  if (before.find(isEdf)?.recording?.channels.at(channel)?.stored !== null) return
  await inScratch(library, async (scratch) => {
    const sources = await withChannelsCopied(before, [channel], scratch, job)
    library.write(() => {
      adoptChannels(library, id, before, scratch)
      const psg = readContent(library.db, id, 'psg')
      writeContents(library.db, id, {
        sources,
        psg: psg && { ...psg, channels: sources.find(isEdf)?.recording?.channels ?? [] },
      })
    })
  })
}
