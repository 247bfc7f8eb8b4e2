import { version as RELEASE } from '../../../package.json'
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
import { listRaters, openStudy } from '../studies/studies'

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
  const { db } = library
  // Another release may propose other classes.
  const stored = db
    .prepare('SELECT tally FROM study_tallies WHERE study_id = ? AND release = ?')
    .pluck()
    .get(id, RELEASE) as string | undefined
  if (stored !== undefined) return JSON.parse(stored) as Tally
  // Without the write lock, for which a rater's labels would wait night after night.
  return library.read(() => {
    const tally = tallyOf(candidatesOf(openStudy(library, id)))
    try {
      const keep = db.prepare('INSERT OR REPLACE INTO study_tallies VALUES (?, ?, ?)')
      keep.run(id, RELEASE, JSON.stringify(tally))
    } catch (error) {
      // Someone has written meanwhile, so the tally may be stale already.
      if (!(error as NodeJS.ErrnoException).code?.startsWith('SQLITE_BUSY')) throw error
    }
    return tally
  })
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

/** Quick, but for the nights that have changed since they were last counted. */
export function countSet(library: Library, query: SetQuery): SetCount {
  return withBalance(
    nightsFor(library, query).flatMap((night) => countNight(library, night, query)),
    query,
  )
}

/** `countSet` as a job, for the first count of a large library. */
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
    .prepare('SELECT id, patient FROM studies ORDER BY patient, imported_ms')
    .all() as NightOfPatient[]
  const labClasses = readSettings(library).labClasses.map(({ id }) => id)
  return {
    patients: [...new Set(studies.map(({ patient }) => patient))],
    studies,
    classes: [...SOUND_CLASS_IDS, ...labClasses].sort(inClassOrder),
    raters: listRaters(library),
  }
}
