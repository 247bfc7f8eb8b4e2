import { roundTo } from '../../core/dsp/statistics'
import { Ledger } from '../../core/labels/ledger'
import type { SampleRange } from '../../core/model/audio'
import { allClasses } from '../../core/model/classes'
import type {
  EpisodePrediction,
  LibraryModel,
  ModelApplied,
  ModelProposals,
} from '../../core/sets/trained'
import { checkpoint, partOf, type Job } from '../job'
import type { Database } from '../store/database'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { readLoudness, soundFile } from '../store/study-files'
import { checkStudy } from '../store/study-rows'
import { openStudy } from '../studies/studies'
import { classifyNight } from './classify-night'
import { readFitted, readModelRow, readTrainedOn } from './model-rows'
import { includesPatient, readModel } from './models'
import { labelledSounds } from './similar-sounds'

const CLASSIFYING_SHARE = 0.9
const PROBABILITY_DECIMALS = 4

const SEEN_PATIENT =
  'The model was trained on this patient, so it does better here than it will on a new one.'

function hasSeenPatient(db: Database, model: LibraryModel, studyId: string): boolean | null {
  const nights = readTrainedOn(db, model)
  // Imported clips may be of anyone, under any name.
  if (!nights?.length) return null
  const patient = db.prepare('SELECT patient FROM studies WHERE id = ?').pluck().get(studyId)
  return includesPatient(db, nights, patient as string)
}

function warningsOf(library: Library, model: LibraryModel, studyId: string): string[] {
  const known = allClasses(readSettings(library).labClasses).map(({ id }) => id)
  const unknown = model.summary.classes.filter((name) => !known.includes(name))
  return [
    hasSeenPatient(library.db, model, studyId) && SEEN_PATIENT,
    unknown.length > 0 &&
      `The library has no class ${unknown.map((name) => `"${name}"`).join(', ')}. The model’s probabilities for it are shown, and it is proposed only once it has been added.`,
  ].filter((warning) => typeof warning === 'string')
}

/** Stores the model's proposals in place of any earlier model's. It touches no label. */
export async function applyModel(
  library: Library,
  modelId: string,
  studyId: string,
  job: Job,
): Promise<ModelApplied> {
  const { db } = library
  const about = readModel(library, modelId)
  const model = readFitted(db, modelId)
  const { study, episodes: detected, edits } = openStudy(library, studyId)
  const { episodes } = new Ledger(detected, edits)
  const folder = library.studyFolder(studyId)
  const sound = soundFile(folder)
  const read = ({ startSample, endSample }: SampleRange): Float32Array =>
    sound.read(startSample, endSample, 0)
  const night = {
    episodes,
    loudnessDb: readLoudness(folder),
    gaps: study.gaps,
    apneas: study.apneas,
  }
  const predictions = await classifyNight(model, night, read, partOf(job, 0, CLASSIFYING_SHARE))
  // Measures what is not cached, so that the first search for similar sounds need not.
  if (about.set) await labelledSounds(library, about.set.id, partOf(job, CLASSIFYING_SHARE, 1))
  await checkpoint(job)

  const proposals = episodes.map(({ id, start, end }, i): EpisodePrediction => ({
    episodeId: id,
    start,
    end,
    class: predictions[i].class,
    probabilities: model.classes.map((name) =>
      roundTo(predictions[i].probabilities[name], PROBABILITY_DECIMALS),
    ),
  }))
  return library.write(() => {
    // Either may have been removed meanwhile.
    checkStudy(db, studyId)
    const warnings = warningsOf(library, readModelRow(db, modelId), studyId)
    db.prepare('INSERT OR REPLACE INTO model_proposals VALUES (?, ?, ?)').run(
      studyId,
      modelId,
      JSON.stringify(proposals),
    )
    return { episodes: proposals.length, warnings }
  })
}

/** Null where no model has been applied to the night. */
export function readModelProposals(library: Library, studyId: string): ModelProposals | null {
  const { db } = library
  return library.read(() => {
    checkStudy(db, studyId)
    const row = db
      .prepare('SELECT model_id AS id, episodes FROM model_proposals WHERE study_id = ?')
      .get(studyId) as { id: string; episodes: string } | undefined
    if (!row) return null
    const model = readModelRow(db, row.id)
    return {
      model: { id: model.id, name: model.name },
      classes: model.summary.classes,
      seenPatient: hasSeenPatient(db, model, studyId),
      episodes: JSON.parse(row.episodes) as EpisodePrediction[],
    }
  })
}

/** Labels that were accepted from them stay. Says whether the night had any. */
export function removeModelProposals(library: Library, studyId: string): boolean {
  return library.write(() => {
    checkStudy(library.db, studyId)
    return (
      library.db.prepare('DELETE FROM model_proposals WHERE study_id = ?').run(studyId).changes > 0
    )
  })
}
