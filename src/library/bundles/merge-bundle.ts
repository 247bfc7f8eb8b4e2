import { carryOver } from '../../core/labels/carry-over'
import { Ledger } from '../../core/labels/ledger'
import type { ClassDefinition } from '../../core/model/classes'
import type { BundleMerged } from '../../core/model/export'
import { counted } from '../../core/words'
import { FileError } from '../files/file-errors'
import { fileSource } from '../files/file-source'
import { checkRoom } from '../files/room'
import { checkpoint, partOf, type Job } from '../job'
import { adoptStudy, inScratch } from '../store/adopt-study'
import { appendEdits, readEdits } from '../store/edit-rows'
import type { Library } from '../store/library'
import { readSettings, writeSettings } from '../store/settings'
import { channelFile, loudnessFile, soundFile } from '../store/study-files'
import { hasStudy, insertEpisodes, readContent, readEpisodes } from '../store/study-rows'
import { writeContents, type StudyContents } from '../store/study-rows'
import { studySummary } from '../studies/studies'
import { withoutFileNames } from './anonymise'
import type { Manifest } from './manifest'
import { readBundle } from './read-bundle'

export { isBundle } from './read-bundle'

const LACKS_NIGHT =
  'this bundle has labels and no sound, and the library lacks its night. Import the night first, or ask for a bundle with the sound.'

const READING_SHARE = 0.7

/** So wide a view is drawn from the pyramid, at any rate of samples. */
const ALL_OF_IT = { start: 0, end: 1e6 }

/** A bundle leaves them out. Made now, as an import makes them, they do not hold up the first opening. */
async function makePyramids(folder: string, { psg }: StudyContents, job: Job): Promise<void> {
  job.report('Preparing the waveforms', READING_SHARE)
  const channels = (psg?.channels ?? []).flatMap(({ stored }) =>
    stored ? channelFile(folder, stored) : [],
  )
  for (const file of [soundFile(folder), loudnessFile(folder), ...channels]) {
    await checkpoint(job)
    file.columns(ALL_OF_IT, 1)
  }
}

/** A night that was scored anew and packed again must not seem to have been taken up. */
function comparePsg({ db }: Library, { id, night }: Manifest): string[] {
  const own = readContent(db, id, 'sources').map(({ fingerprint }) => fingerprint)
  const isKnown = night?.contents.sources.every(({ fingerprint }) => own.includes(fingerprint))
  return own.length > 0 && isKnown === false
    ? [
        'The bundle has another PSG or scoring than this library’s, which was kept. To change it, import the night’s own files.',
      ]
    : []
}

/** A sync set by hand is a rater's work too. Gives a warning where it cannot be taken over. */
function mergeManualSync({ db }: Library, { id, psg: theirs }: Manifest): string[] {
  if (!theirs) return []
  const psg = readContent(db, id, 'psg')
  if (!psg)
    return [
      'The bundle’s night has a PSG or a scoring, and this one has none. Add them, then merge again.',
    ]
  const { manualSync } = theirs
  const own = readContent(db, id, 'manualSync')
  if (!manualSync || JSON.stringify(manualSync.anchors) === JSON.stringify(own?.anchors)) return []
  if (own || (psg.start?.timeOfDay ?? null) !== theirs.timeOfDay)
    return ['The bundle’s sync was set by hand, and differs from this library’s, which was kept.']
  writeContents(db, id, { manualSync })
  return []
}

function mergeClasses(library: Library, theirs: readonly ClassDefinition[]): void {
  const { labClasses } = readSettings(library)
  const added = theirs.filter(({ id }) => !labClasses.some((own) => own.id === id))
  if (added.length > 0) writeSettings(library, { labClasses: [...labClasses, ...added] })
}

function contestedIn({ db }: Library, id: string): ReadonlySet<string> {
  return new Ledger(readEpisodes(db, id), readEdits(db, id)).contested
}

function mergeEdits(
  library: Library,
  manifest: Manifest,
): Pick<BundleMerged, 'edits' | 'warnings'> {
  const { db } = library
  const { id } = manifest
  const before = contestedIn(library, id)
  const { edits, missing } = carryOver(manifest, readEpisodes(db, id))
  insertEpisodes(db, id, missing)
  const added = appendEdits(db, id, edits)
  const contested = [...contestedIn(library, id)].filter((episode) => !before.has(episode))
  const warning = `The raters’ work differs on the shape of ${counted(contested.length, 'episode')}. The later borders stand, and an episode that one rater removed and another labelled was kept.`
  return { edits: added, warnings: contested.length > 0 ? [warning] : [] }
}

/** Adds what the library lacks, and changes nothing that it has. So order does not matter, nor a repeat. */
export function mergeBundle(library: Library, path: string, job: Job): Promise<BundleMerged> {
  const { db } = library
  return inScratch(library, async (scratch) => {
    let isUnpacked = false
    const folderFor = ({ id }: Manifest): string | null => {
      isUnpacked = !hasStudy(db, id)
      if (isUnpacked) checkRoom(library.folder, fileSource(path).size, 'This bundle')
      return isUnpacked ? scratch : null
    }
    const manifest = await readBundle(path, folderFor, partOf(job, 0, READING_SHARE))
    const { id, night, episodes } = manifest
    if (night && isUnpacked) await makePyramids(scratch, night.contents, job)
    return library.write(() => {
      const isNew = !hasStudy(db, id)
      if (isNew) {
        if (!night || !isUnpacked) throw new FileError(path, LACKS_NIGHT)
        // A path from elsewhere must not name a file on this workstation.
        const contents = withoutFileNames(night.contents)
        adoptStudy(library, scratch, { id, patient: night.patient }, contents, episodes)
      }
      mergeClasses(library, manifest.labClasses)
      const { edits, warnings } = mergeEdits(library, manifest)
      warnings.push(...comparePsg(library, manifest), ...mergeManualSync(library, manifest))
      // Or else the first listing after a thousand bundles would replay them all.
      studySummary(library, id)
      return { study: id, isNew, edits, warnings }
    })
  })
}
