import { createHash } from 'node:crypto'
import { rmSync } from 'node:fs'
import { basename } from 'node:path'
import { sum } from '../../core/dsp/statistics'
import { UserError } from '../../core/errors'
import { MAX_MEMBERS } from '../../core/limits'
import { AUDIO_RATE_HZ } from '../../core/model/audio'
import { Aliases } from '../../core/sets/aliases'
import { countsOf } from '../../core/sets/counts'
import type { Member, SetSummary } from '../../core/sets/set'
import { MAX_NAME_LENGTH } from '../../core/words'
import { checkpoint, partOf, type Job } from '../job'
import type { Library } from '../store/library'
import { nameSchema } from '../store/schemas'
import { hasStudy } from '../store/study-rows'
import { takeTurn } from '../store/take-turn'
import { clearAbandonedSets } from './abandoned-sets'
import { adoptFiles, sha256 } from './set-files'
import { beginSet, finishSet, insertingRows, nextVersion, type Part } from './set-rows'

/** It is part of every hash. Raise it if the hash comes to cover anything else. */
const HASH_VERSION = 1

const GATHERING_SHARE = 0.8
const TURN_MS = 20

export interface Gathered extends Pick<SetSummary, 'query' | 'synthetic'> {
  /** Their members' ids are yet to be given. */
  parts: (Omit<Part, 'members'> & { members: Omit<Member, 'id'>[] })[]
}

export function checkedTitle(name: string, of: 'set' | 'model'): string {
  const { data } = nameSchema.safeParse(name.normalize())
  if (data !== undefined) return data
  throw new UserError(`A ${of}’s name must have from 1 to ${MAX_NAME_LENGTH} characters.`)
}

export function checkSize(count: number, advice: string): void {
  if (count <= MAX_MEMBERS) return
  const [most, given] = [MAX_MEMBERS, count].map((value) => value.toLocaleString('en'))
  throw new UserError(
    `A set holds at most ${most} episodes, and this one would have ${given}. ${advice}`,
  )
}

/** Of all that a model learns from. Names, raters and the query that led to it are no part of that. */
function contentHash(parts: readonly Part[], aliases: Aliases): string {
  const hash = createHash('sha256')
  const add = (...line: unknown[]): unknown => hash.update(`${JSON.stringify(line)}\n`)
  add('stertor-set', HASH_VERSION)
  for (const { night, members } of parts) {
    if (night) add(night.study, night.outline.bounds)
    for (const { soundHash, class: name, patient, place } of members)
      add(soundHash, name, aliases.patient(patient), place?.startSample ?? null)
  }
  return hash.digest('hex')
}

/** In writes so short that a rater's label never waits long. The last makes the set seen. */
async function storeSet(
  library: Library,
  content: Omit<SetSummary, 'id' | 'version' | 'frozenMs'>,
  parts: readonly Part[],
  scratch: string,
  job: Job,
): Promise<SetSummary> {
  const { db } = library
  const { name, hash, ...rest } = content
  clearAbandonedSets(library)
  const summary = library.write(() => {
    const version = nextVersion(db, name)
    const id = sha256(JSON.stringify([hash, name, version])).slice(0, 12)
    const begun = { id, name, version, hash, frozenMs: Date.now(), ...rest }
    beginSet(db, begun, basename(scratch))
    return begun
  })

  const rows = insertingRows(db, summary.id, parts)
  let written = 0
  const writeSome = (): boolean => {
    const untilMs = performance.now() + TURN_MS
    for (; performance.now() < untilMs; written++) if (rows.next().done) return false
    return true
  }
  do {
    job.report('Storing the set', written / (parts.length + rest.counts.total))
    await checkpoint(job)
  } while (takeTurn(library, writeSome))
  adoptFiles(library, scratch)
  library.write(() => {
    // Its patient may have been erased, and the user told that no set holds them.
    if (parts.some(({ night }) => night && !hasStudy(db, night.study)))
      throw new UserError('One of the set’s nights was removed meanwhile. Freeze it again.')
    finishSet(db, summary.id)
  })
  return summary
}

/** `gather` writes the files into a scratch folder. The set appears whole, or not at all. */
export async function makeSet(
  library: Library,
  givenName: string,
  job: Job,
  gather: (scratch: string, job: Job) => Promise<Gathered>,
): Promise<SetSummary> {
  const name = checkedTitle(givenName, 'set')
  const scratch = library.makeScratchFolder()
  try {
    const { query, synthetic, ...gathered } = await gather(scratch, partOf(job, 0, GATHERING_SHARE))
    let memberId = 0
    const parts = gathered.parts.map((part) => ({
      ...part,
      members: part.members.map((member) => ({ id: memberId++, ...member })),
    }))
    const members = parts.flatMap((part) => part.members)
    const content = {
      name,
      hash: contentHash(parts, new Aliases(members)),
      query,
      counts: countsOf(members),
      nights: parts.filter(({ night }) => night).length,
      synthetic,
      seconds: sum(members.map(({ sampleCount }) => sampleCount)) / AUDIO_RATE_HZ,
    }
    return await storeSet(library, content, parts, scratch, partOf(job, GATHERING_SHARE, 1))
  } finally {
    rmSync(scratch, { recursive: true, force: true })
    clearAbandonedSets(library)
  }
}
