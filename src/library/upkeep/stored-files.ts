// The files that a database counts on, and how each is known to be whole. Caches are not among them.
import { basename } from 'node:path'
import { toSample } from '../../core/model/audio'
import type { Damage } from '../../core/model/upkeep'
import { setTitle, type Member } from '../../core/sets/set'
import { fileNamesOf } from '../bundles/manifest'
import { fileSource } from '../files/file-source'
import { checkpoint, type Job } from '../job'
import { sha256 } from '../sets/set-files'
import { readParts, readSummaries } from '../sets/set-rows'
import { CHANGED, flawBy } from '../store/checksums'
import type { Database } from '../store/database'
import { SOUND_FILE } from '../store/study-files'
import { readContents } from '../store/study-rows'

export interface StoredFile {
  /** From the library's folder, with forward slashes. */
  name: string
  of: string
  advice: string
  /** `checksum` is of the file at `path`, as it has just been read. */
  flaw(path: string, checksum: string, job: Job): string | null | Promise<string | null>
}

const MEND_NIGHT =
  'Import the night’s files again, which keeps its labels, or copy this file back from a full backup.'

const MEND_SET = 'Copy this file back from a full backup, or freeze the set again.'

function nightFiles(db: Database): StoredFile[] {
  const rows = db.prepare('SELECT id, patient FROM studies ORDER BY id').raw().all()
  return (rows as [string, string][]).flatMap(([id, patient]) => {
    const contents = readContents(db, id)
    const soundBytes = 2 * toSample(contents.sound.duration)
    return fileNamesOf(contents).map((name) => ({
      name: `studies/${id}/${name}`,
      of: `a night of ${patient}`,
      advice: MEND_NIGHT,
      flaw: (path, checksum) => flawBy(path, checksum, name === SOUND_FILE ? soundBytes : 1),
    }))
  })
}

async function flawInMembers(
  path: string,
  members: readonly Pick<Member, 'sampleCount' | 'soundHash'>[],
  job: Job,
): Promise<string | null> {
  const source = fileSource(path)
  let offset = 0
  for (const { sampleCount, soundHash } of members) {
    if (sha256(source.read(offset, 2 * sampleCount)) !== soundHash) return CHANGED
    offset += 2 * sampleCount
    await checkpoint(job)
  }
  return offset === source.size ? null : CHANGED
}

function setFiles(db: Database): StoredFile[] {
  const files = new Map<string, StoredFile>()
  for (const set of readSummaries(db)) {
    const add = (name: string, flaw: StoredFile['flaw']): unknown =>
      files.set(name, {
        name: `sets/${name}`,
        of: `the set ${setTitle(set)}`,
        advice: MEND_SET,
        flaw,
      })
    for (const { soundFile, night, members } of readParts(db, set.id)) {
      const sounds = members.map(({ sampleCount, soundHash }) => ({ sampleCount, soundHash }))
      add(soundFile, (path, _, job) => flawInMembers(path, sounds, job))
      if (night)
        add(night.loudnessFile, (path, sum) => (basename(path).startsWith(sum) ? null : CHANGED))
    }
  }
  return [...files.values()]
}

export function storedFiles(db: Database): StoredFile[] {
  return db.transaction(() => [...nightFiles(db), ...setFiles(db)])()
}

export function damageTo({ of, advice }: StoredFile, path: string, flaw: string): Damage {
  return { path, of, why: `${flaw}. ${advice}` }
}
