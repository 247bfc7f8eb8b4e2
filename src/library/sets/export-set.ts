import { UserError } from '../../core/errors'
import { exactSeconds } from '../../core/formats/tracks/marks'
import { toInterval } from '../../core/model/audio'
import { FEATURE_VERSION, type Features } from '../../core/models/example'
import { FEATURE_NAMES, featureValues } from '../../core/models/feature-names'
import { Aliases, clipFile } from '../../core/sets/aliases'
import { dataSheet } from '../../core/sets/data-sheet'
import type { Member, SetExportOptions, SetExported, SetSummary } from '../../core/sets/set'
import { splitPatients } from '../../core/sets/splits'
import { wavFile } from '../../core/sets/wav'
import { writeCsv, type CsvRow } from '../files/csv'
import { checkpoint, partOf, type Job } from '../job'
import type { Library } from '../store/library'
import { measureParts } from './examples'
import { ExportFolder } from './export-folder'
import { memberReader } from './set-files'
import { placed, readParts, readSummary, type Part } from './set-rows'

/** Raise it for any change that would mislead a script written for the earlier layout. */
const SET_EXPORT_VERSION = 1

const LABEL_COLUMNS =
  'file label source fold split night start end basis raters unsure snr_db'.split(' ')

const CLIPS_SHARE = 0.2
const CLIPS_PER_CHECKPOINT = 100
const FEATURE_DIGITS = 7

async function writeClips(
  library: Library,
  parts: readonly Part[],
  kept: ReadonlySet<Member>,
  folder: ExportFolder,
  job: Job,
): Promise<void> {
  folder.addFolder('clips')
  let done = 0
  for (const { soundFile, members } of parts) {
    const read = memberReader(library, soundFile)
    for (const [member, firstSample] of placed(members)) {
      if (!kept.has(member)) continue
      if (done++ % CLIPS_PER_CHECKPOINT === 0) {
        job.report('Writing the clips', done / kept.size)
        await checkpoint(job)
      }
      folder.append(clipFile(member), wavFile(read(member, firstSample)))
    }
  }
}

function featureLine(member: Member, features: Features): string {
  const cells = featureValues(features).map((value) =>
    value === null ? '' : Number(value.toPrecision(FEATURE_DIGITS)),
  )
  return `${clipFile(member)},${cells.join()}\n`
}

/** The splits are those of the whole set, so that leaving a class out moves no patient. */
function tablesOf(
  { counts }: SetSummary,
  aliases: Aliases,
  members: readonly Member[],
): Record<'labels' | 'splits', CsvRow[]> {
  const splits = splitPatients(counts.byPatient)
  const patients = new Map(
    counts.patients.map((patient, i) => [
      patient,
      { source: aliases.patient(patient), ...splits[i] },
    ]),
  )
  const labels = members.map((member): CsvRow => {
    const interval = member.place && toInterval(member.place)
    const verdict = member.labels.at(0)
    return {
      file: clipFile(member),
      label: member.class,
      ...patients.get(member.patient),
      night: aliases.night(member),
      start: interval && Number(exactSeconds(interval.start)),
      end: interval && Number(exactSeconds(interval.end)),
      basis: member.basis,
      raters: interval && new Set(member.labels.map(({ rater }) => rater)).size,
      unsure: verdict ? +verdict.unsure : null,
      snr_db: member.snrDb,
    }
  })
  const present = new Set(labels.map(({ source }) => source))
  return { labels, splits: [...patients.values()].filter(({ source }) => present.has(source)) }
}

/** Into a new or an empty folder, with no name, date or path. A failure leaves nothing there. */
export async function exportSet(
  library: Library,
  id: string,
  path: string,
  { withoutOther }: SetExportOptions,
  job: Job,
): Promise<SetExported> {
  const { db } = library
  const { set, parts } = library.read(() => ({
    set: readSummary(db, id),
    parts: readParts(db, id),
  }))
  const all = parts.flatMap((part) => part.members)
  const members = all.filter((member) => !withoutOther || member.class.toLowerCase() !== 'other')
  if (members.length === 0)
    throw new UserError(
      'This set has only the class "other". Keep that class, or export another set.',
    )
  const kept = new Set(members)

  const folder = new ExportFolder(path)
  try {
    await writeClips(library, parts, kept, folder, partOf(job, 0, CLIPS_SHARE))
    folder.append('features.csv', writeCsv(['file', ...FEATURE_NAMES], []))
    const wanted = { variants: false, thesis: true, context: true }
    for await (const [part, features] of measureParts(
      library,
      parts,
      wanted,
      partOf(job, CLIPS_SHARE, 1),
    )) {
      const lines = part.members.flatMap((member, i) =>
        kept.has(member) ? featureLine(member, features[i]) : [],
      )
      folder.append('features.csv', lines.join(''))
    }
    await checkpoint(job)
    const { labels, splits } = tablesOf(set, new Aliases(all), members)
    const exported = {
      clips: members.length,
      leftOut: all.length - members.length,
      patients: splits.length,
    }
    const about = { format: 'stertor-set', version: SET_EXPORT_VERSION, hash: set.hash }
    const described = {
      ...about,
      featureVersion: FEATURE_VERSION,
      synthetic: set.synthetic,
      ...exported,
    }
    folder.append('set.json', `${JSON.stringify(described, null, 2)}\n`)
    folder.append('README.md', dataSheet(set, members))
    folder.append('splits.csv', writeCsv(['source', 'fold', 'split'], splits))
    folder.append('labels.csv', writeCsv(LABEL_COLUMNS, labels))
    folder.finish()
    return exported
  } catch (error) {
    folder.discard()
    throw error
  }
}
