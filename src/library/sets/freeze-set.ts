import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { UserError } from '../../core/errors'
import type { Edit } from '../../core/labels/edit'
import type { Verdict } from '../../core/labels/ledger'
import { toSample, toSampleRange } from '../../core/model/audio'
import { drawLots } from '../../core/sets/balance'
import { choose, isLoudEnough } from '../../core/sets/choose'
import { memberKey } from '../../core/sets/compare'
import type { SetQuery } from '../../core/sets/query'
import type { Member, MemberLabel, MemberPlace, SetSummary } from '../../core/sets/set'
import { blaming } from '../files/file-errors'
import { fileSource } from '../files/file-source'
import { writeWholeFile } from '../files/write-file'
import { checkpoint, partOf, type Job } from '../job'
import type { Library } from '../store/library'
import { loudnessPath, soundPath } from '../store/study-files'
import { openStudy } from '../studies/studies'
import { checkSize, makeSet, type Gathered } from './adopt-set'
import { candidatesOf, countSetAnew, nightsFor, type NightOfPatient } from './count-set'
import { SoundFileWriter, readPcm, sha256 } from './set-files'
import type { Outline } from './set-rows'

const COUNTING_SHARE = 0.1
const MEMBERS_PER_CHECKPOINT = 200

const NOTHING_CHOSEN =
  'No episode fits this choice. Label some episodes, widen the choice, or take proposals too.'

type Chosen = Omit<Member, 'id' | 'sampleCount' | 'soundHash'> & { place: MemberPlace }

interface ChosenNight extends NightOfPatient {
  synthetic: boolean
  outline: Outline
  chosen: Chosen[]
}

/** A label keeps the rater and the time of the edit that gave its class. */
function labelTracer(edits: readonly Edit[]): (verdict: Verdict) => MemberLabel {
  const ids = new Map(edits.map(({ id, rater, atMs }) => [`${atMs} ${rater}`, id]))
  return ({ rater, atMs, origin, unsure, bulk, blind, adjudication }) => {
    const editId = ids.get(`${atMs} ${rater}`) ?? ''
    return { rater, editId, origin, unsure, bulk, blind, adjudication }
  }
}

function chooseFrom(library: Library, night: NightOfPatient, query: SetQuery): ChosenNight {
  const open = openStudy(library, night.id)
  const trace = labelTracer(open.edits)
  const candidates = candidatesOf(open)
  const chosen = candidates.flatMap((candidate): Chosen[] => {
    const { episode, snrDb } = candidate
    const choice = isLoudEnough(snrDb, query) && choose(candidate, query)
    if (!choice) return []
    const { class: name, basis, votes } = choice
    const place = { study: night.id, episodeId: episode.id, ...toSampleRange(episode) }
    const { patient } = night
    return [{ class: name, patient, place, file: null, basis, labels: votes.map(trace), snrDb }]
  })
  const { synthetic, gaps, apneas } = open.study
  const bounds: Outline['bounds'] = candidates.map(({ episode }) => [
    toSample(episode.start),
    toSample(episode.end),
  ])
  return { ...night, synthetic, outline: { bounds, gaps, apneas }, chosen }
}

/** Copies the members' sound and the night's loudness, so that the set no longer needs the night. */
async function copyNight(
  library: Library,
  { id, patient, outline, chosen }: ChosenNight,
  scratch: string,
  job: Job,
): Promise<Gathered['parts'][number]> {
  const folder = library.studyFolder(id)
  const loudness = blaming(loudnessPath(folder), () => readFileSync(loudnessPath(folder)))
  const loudnessFile = `${sha256(loudness)}.f32`
  writeWholeFile(join(scratch, loudnessFile), [loudness])

  const sound = fileSource(soundPath(folder))
  const writer = new SoundFileWriter(scratch)
  try {
    const members = []
    for (const [i, member] of chosen.entries()) {
      if (i % MEMBERS_PER_CHECKPOINT === 0) {
        job.report('Copying the episodes', i / chosen.length)
        await checkpoint(job)
      }
      const { startSample, endSample } = member.place
      members.push({
        ...member,
        ...writer.add(readPcm(sound, startSample, endSample - startSample)),
      })
    }
    return {
      soundFile: writer.finish(),
      night: { study: id, patient, loudnessFile, outline },
      members,
    }
  } finally {
    writer.close()
  }
}

/** One patient at a time, so that memory holds no more candidates than theirs. */
async function gatherNights(
  library: Library,
  query: SetQuery,
  scratch: string,
  job: Job,
): Promise<Gathered> {
  const { kept } = await countSetAnew(library, query, partOf(job, 0, COUNTING_SHARE))
  checkSize(kept.total, 'Narrow the choice, or limit each class.')
  const copying = partOf(job, COUNTING_SHARE, 1)
  const all = nightsFor(library, query)
  const gathered: Gathered = { query, synthetic: false, parts: [] }
  let done = 0
  for (const [row, patient] of kept.patients.entries()) {
    if (kept.byPatient[row] === 0) continue
    const nights: ChosenNight[] = []
    for (const night of all.filter((other) => other.patient === patient)) {
      await checkpoint(job)
      nights.push(chooseFrom(library, night, query))
    }
    const found = nights.flatMap(({ chosen }) => chosen)
    const drawn = new Set(
      kept.classes.flatMap((name, k) => {
        const ofClass = found.filter((member) => member.class === name)
        return drawLots(ofClass, kept.cells[row][k], memberKey, query.balance.seed)
      }),
    )
    for (const night of nights) {
      const chosen = night.chosen.filter((member) => drawn.has(member))
      if (chosen.length === 0) continue
      const part = partOf(copying, done / kept.total, (done += chosen.length) / kept.total)
      gathered.parts.push(await copyNight(library, { ...night, chosen }, scratch, part))
      gathered.synthetic ||= night.synthetic
    }
  }
  if (gathered.parts.length === 0) throw new UserError(NOTHING_CHOSEN)
  return gathered
}

/** A name that is taken makes that set's next version. */
export function freezeSet(
  library: Library,
  name: string,
  query: SetQuery,
  job: Job,
): Promise<SetSummary> {
  return makeSet(library, name, job, (scratch, gathering) =>
    gatherNights(library, query, scratch, gathering),
  )
}
