import { UserError } from '../../core/errors'
import type { FilePreview, ImportPlan, NightChoices, NightPreview } from '../../core/model/import'
import type { Psg } from '../../core/model/study'
import { startClockAt } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { FileError } from '../files/file-errors'
import { describeFile } from '../files/inspect'
import { recogniseFile, tableOf, type NightFile } from '../files/recognise'
import { checkpoint, partOf, type Job } from '../job'
import { breaksBefore } from '../media/order-parts'
import { findNights, kindByName } from '../night/find-nights'
import { microphoneOf } from '../night/night-sound'
import { sortFiles, type NightFiles } from '../night/open-night'
import { combineSources, sourcesOf, withNewSources } from '../night/psg-sources'
import type { Library } from '../store/library'
import { withRememberedChoices } from '../store/settings'
import { readContent } from '../store/study-rows'
import { notAttachable } from './update-psg'

const MAX_PREVIEWS = 10

const KIND_ORDER = ['media', 'psg', 'scoring']

function outcomeOf(night: NightFiles, psg: Psg | null): string {
  breaksBefore(night.parts)
  const sound =
    night.parts.length === 0
      ? `the channel "${microphoneOf(night).label}"`
      : night.parts.length > 1
        ? `the sound of ${counted(night.parts.length, 'part')}`
        : 'the sound'
  if (!psg)
    return `Stertor will find the episodes in ${sound}. A PSG or a scoring can be added later.`
  const proposing =
    psg.events.length + psg.stages.length > 0 ? ', and propose a class for each' : ''
  return `Stertor will find the episodes in ${sound}, line them up with the ${psg.hasSignals ? 'PSG' : 'scoring'}${proposing}.`
}

/** What would come of these files: as a new night or, with `studyId`, added to that one. */
export async function previewNight(
  library: Library,
  paths: readonly string[],
  given: NightChoices,
  studyId: string | null,
): Promise<NightPreview> {
  const choices = withRememberedChoices(library, given)
  const files: NightFile[] = []
  const rows: FilePreview[] = []
  const problems: string[] = []
  for (const path of paths) {
    try {
      const file = await recogniseFile(path, choices)
      files.push(file)
      rows.push({
        path,
        kind: file.kind,
        description: describeFile(file),
        table: file.kind === 'scoring' ? file.scoring.table : undefined,
      })
    } catch (error) {
      if (!(error instanceof FileError)) throw error
      rows.push({
        path,
        kind: tableOf(error) ? 'scoring' : kindByName(path),
        description: tableOf(error) ? 'A table' : 'Cannot be read',
        table: tableOf(error),
      })
      problems.push(error.message)
    }
  }

  const preview: NightPreview = {
    files: rows.sort((a, b) => KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind)),
    problem: problems.at(0) ?? null,
    outcome: '',
    start: null,
    audioTracks: [],
    channels: [],
    unknownNames: [
      ...new Set(files.flatMap((file) => (file.kind === 'media' ? [] : file.scoring.unknownNames))),
    ],
    isDateAmbiguous: false,
    warnings: [],
  }
  try {
    const night = sortFiles(files, choices)
    const stored = studyId === null ? [] : readContent(library.db, studyId, 'sources')
    const psg = combineSources(withNewSources(stored, sourcesOf(night)))
    const recorded = night.parts.at(0)?.start ?? null
    Object.assign(preview, {
      start: psg?.start ?? (recorded === null ? null : startClockAt(recorded)),
      audioTracks: night.parts.at(0)?.tracks ?? [],
      channels: night.psg ? psg?.channels : [],
      isDateAmbiguous: Boolean(psg?.start?.swappedDate),
      warnings: psg?.warnings ?? [],
    })
    if (studyId === null) preview.outcome = outcomeOf(night, psg)
    else if (night.parts.length > 0) throw notAttachable(night.parts[0].path)
    else preview.outcome = 'Stertor will add these to the night, and sync it again. No label moves.'
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    preview.problem ??= error.message
  }
  return preview
}

/** Says what each file is, how they fall into nights, and what an import would do. Changes nothing. */
export async function planImport(
  library: Library,
  paths: readonly string[],
  job: Job,
): Promise<ImportPlan> {
  const found = await findNights(paths, withRememberedChoices(library, {}), partOf(job, 0, 0.9))
  const nights: NightPreview[] = []
  for (const night of found.nights.slice(0, MAX_PREVIEWS)) {
    job.report('Looking at the files', 0.9 + (0.1 * nights.length) / MAX_PREVIEWS)
    await checkpoint(job)
    nights.push(await previewNight(library, night, {}, null))
  }
  return { ...found, nights, further: found.nights.slice(MAX_PREVIEWS) }
}
