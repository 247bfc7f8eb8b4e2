import { UserError } from '../../core/errors'
import type { SoundAnalysis } from '../../core/model/sound-analysis'
import type { Member, SetName, SetSummary } from '../../core/sets/set'
import type { Database } from '../store/database'

/** What a member's context is measured from, beside the night's loudness. */
export interface Outline extends Pick<SoundAnalysis, 'gaps' | 'apneas'> {
  /** Of all the night's episodes, members or not. */
  bounds: [startSample: number, endSample: number][]
}

export interface PartNight {
  study: string
  patient: string
  loudnessFile: string
  outline: Outline
}

/** One night's members, or a run of imported clips, in the order of their sound in the file. */
export interface Part {
  soundFile: string
  night: PartNight | null
  members: Member[]
}

/** The nights of a set, with their patients as they were called then. */
export type SetNights = { study: string; patient: string }[]

export function noSuchSet(id: string): UserError {
  return new UserError(`The library has no set "${id}". Look it up in the list of sets.`)
}

export function nameOf({ id, name, version, hash }: SetName): SetName {
  return { id, name, version, hash }
}

export function readSummaries(db: Database): SetSummary[] {
  const rows = db.prepare('SELECT summary FROM frozen_sets ORDER BY name, version').pluck().all()
  return (rows as string[]).map((json) => JSON.parse(json) as SetSummary)
}

export function readSummary(db: Database, id: string): SetSummary {
  const json = db.prepare('SELECT summary FROM frozen_sets WHERE id = ?').pluck().get(id)
  if (json === undefined) throw noSuchSet(id)
  return JSON.parse(json as string) as SetSummary
}

/** They have the same members under the same ids. */
export function setsWithHash(db: Database, hash: string): SetName[] {
  return db
    .prepare(
      'SELECT id, name, version, hash FROM frozen_sets WHERE hash = ? ORDER BY name, version',
    )
    .all(hash) as SetName[]
}

/** An unfinished set holds its version. */
export function nextVersion(db: Database, name: string): number {
  const query = db.prepare('SELECT coalesce(max(version), 0) + 1 FROM sets WHERE name = ?')
  return query.pluck().get(name) as number
}

/** Each member, with the place of its sound in its part's file. */
export function* placed(members: readonly Member[]): Generator<[Member, number]> {
  let firstSample = 0
  for (const member of members) {
    yield [member, firstSample]
    firstSample += member.sampleCount
  }
}

/** No one sees it until `finishSet`. `scratch` is the name of its maker's scratch folder. */
export function beginSet(db: Database, summary: SetSummary, scratch: string): void {
  const { id, name, version, hash } = summary
  db.prepare('INSERT INTO sets VALUES (?, ?, ?, ?, ?)').run(
    id,
    name,
    version,
    hash,
    JSON.stringify(summary),
  )
  db.prepare('INSERT INTO unfinished_sets VALUES (?, ?)').run(id, scratch)
}

/** Each step writes one row, so that a caller can spread them over many writes. */
export function* insertingRows(db: Database, id: string, parts: readonly Part[]): Generator<void> {
  const insertPart = db.prepare('INSERT INTO set_parts VALUES (?, ?, ?, ?, ?, ?, ?)')
  const insertMember = db.prepare('INSERT INTO set_members VALUES (?, ?, ?, ?, ?)')
  for (const [position, { soundFile, night, members }] of parts.entries()) {
    const ofNight = night
      ? [night.study, night.patient, night.loudnessFile, JSON.stringify(night.outline)]
      : [null, null, null, null]
    yield void insertPart.run(id, position, soundFile, ...ofNight)
    for (const [member, firstSample] of placed(members))
      yield void insertMember.run(id, member.id, position, firstSample, JSON.stringify(member))
  }
}

export function finishSet(db: Database, id: string): void {
  db.prepare('DELETE FROM unfinished_sets WHERE set_id = ?').run(id)
}

export function readMembers(db: Database, id: string): Member[] {
  const rows = db.prepare('SELECT member FROM set_members WHERE set_id = ? ORDER BY id').pluck()
  return (rows.all(id) as string[]).map((json) => JSON.parse(json) as Member)
}

export function readNights(db: Database, id: string): SetNights {
  return db
    .prepare(
      `SELECT study_id AS study, patient FROM set_parts
       WHERE set_id = ? AND study_id IS NOT NULL ORDER BY position`,
    )
    .all(id) as SetNights
}

type PartRow = Omit<PartNight, 'outline'> & { soundFile: string; outline: string | null }

export function readParts(db: Database, id: string): Part[] {
  readSummary(db, id)
  const rows = db
    .prepare(
      `SELECT sound_file AS soundFile, study_id AS study, patient, loudness_file AS loudnessFile,
         outline FROM set_parts WHERE set_id = ? ORDER BY position`,
    )
    .all(id) as PartRow[]
  const parts = rows.map(({ soundFile, outline, ...night }): Part => ({
    soundFile,
    night: outline === null ? null : { ...night, outline: JSON.parse(outline) as Outline },
    members: [],
  }))
  const members = db.prepare('SELECT part, member FROM set_members WHERE set_id = ? ORDER BY id')
  for (const [part, json] of members.raw().all(id) as [number, string][])
    parts[part].members.push(JSON.parse(json) as Member)
  return parts
}

export function readPlacedMember(
  db: Database,
  id: string,
  memberId: number,
): { member: Member; soundFile: string; firstSample: number } {
  const row = db
    .prepare(
      `SELECT member, sound_file AS soundFile, first_sample AS firstSample
       FROM set_members JOIN set_parts USING (set_id) WHERE set_id = ? AND id = ? AND position = part`,
    )
    .get(id, memberId) as { member: string; soundFile: string; firstSample: number } | undefined
  if (row) return { ...row, member: JSON.parse(row.member) as Member }
  const { total } = readSummary(db, id).counts
  throw new UserError(`This set has no member ${memberId}. Its members run from 0 to ${total - 1}.`)
}
