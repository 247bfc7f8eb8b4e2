import { Ledger, type LedgerEpisode, type Verdict } from '../../core/labels/ledger'
import { SOUND_CLASS_IDS } from '../../core/model/classes'
import type { OpenStudy } from '../../core/model/study'
import { suggestions } from '../../core/night/suggestions'
import { balanced } from '../../core/sets/balance'
import { standingOf, wholeSnrDb, type Standing } from '../../core/sets/choose'
import { countsOf, inClassOrder, type Counted } from '../../core/sets/counts'
import type { SetChoices, SetCount, SetQuery } from '../../core/sets/query'
import { countTally, tallyOf, type Tally } from '../../core/sets/tally'
import { checkpoint, type Job } from '../job'
import type { Library } from '../store/library'
import { readSettings } from '../store/settings'
import { cached, cachedStudies } from '../store/study-caches'
import { listRaters, openStudy } from '../studies/studies'

const QUICKLY_COUNTED_NIGHTS = 2

export interface Candidate extends Standing<Verdict> {
  episode: LedgerEpisode
  snrDb: number | null
}

export interface NightOfPatient {
  id: string
  patient: string
}

/** Every episode of a night, in order, with what has been said of it. */
export function candidatesOf({ study, episodes, edits }: OpenStudy): Candidate[] {
  const ledger = new Ledger(episodes, edits)
  const proposals = suggestions(ledger.episodes, study.psg, study.sync)
  return ledger.episodes.map((episode, i) => ({
    ...standingOf(ledger, episode.id, proposals[i].class),
    episode,
    snrDb: wholeSnrDb(episode),
  }))
}

function readTally(library: Library, id: string): Tally {
  return cached(library, id, 'tally', () => tallyOf(candidatesOf(openStudy(library, id))))
}

/** Those that can give the query an episode, by their ids, which are the same on every workstation. */
export function nightsFor({ db }: Library, query: SetQuery): NightOfPatient[] {
  const nights = db
    .prepare(
      `SELECT id, patient FROM studies
       WHERE ? OR EXISTS (SELECT 1 FROM edits WHERE study_id = studies.id) ORDER BY id`,
    )
    .all(+query.origins.includes('proposal')) as NightOfPatient[]
  const [patients, studies] = [new Set(query.patients), new Set(query.studies)]
  return nights.filter(
    ({ id, patient }) =>
      (patients.size === 0 || patients.has(patient)) && (studies.size === 0 || studies.has(id)),
  )
}

function countNight(library: Library, { id, patient }: NightOfPatient, query: SetQuery): Counted[] {
  return countTally(readTally(library, id), query).map((entry) => ({ ...entry, patient }))
}

function withBalance(counted: readonly Counted[], { balance }: SetQuery): SetCount {
  const found = countsOf(counted)
  return { found, kept: balanced(found, balance) }
}

/** Null where so many nights have changed since their last count that it would not be quick. */
export function countSet(library: Library, query: SetQuery): SetCount | null {
  const nights = nightsFor(library, query)
  const counted = cachedStudies(library, 'tally')
  if (nights.filter(({ id }) => !counted.has(id)).length > QUICKLY_COUNTED_NIGHTS) return null
  return withBalance(
    nights.flatMap((night) => countNight(library, night, query)),
    query,
  )
}

/** `countSet` as a job, which counts however many nights it must. */
export async function countSetAnew(library: Library, query: SetQuery, job: Job): Promise<SetCount> {
  const nights = nightsFor(library, query)
  const counted: Counted[] = []
  for (const [i, night] of nights.entries()) {
    job.report('Counting the episodes', i / nights.length)
    await checkpoint(job)
    counted.push(...countNight(library, night, query))
  }
  return withBalance(counted, query)
}

export function setChoices(library: Library): SetChoices {
  const studies = library.db
    .prepare('SELECT id, patient FROM studies ORDER BY patient, id')
    .all() as NightOfPatient[]
  const labClasses = readSettings(library).labClasses.map(({ id }) => id)
  return {
    patients: [...new Set(studies.map(({ patient }) => patient))],
    studies,
    classes: [...SOUND_CLASS_IDS, ...labClasses].sort(inClassOrder),
    raters: listRaters(library),
  }
}
