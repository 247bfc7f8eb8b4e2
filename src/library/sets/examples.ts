import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { toInterval } from '../../core/model/audio'
import { nightContext } from '../../core/models/context'
import type { Example, Features } from '../../core/models/example'
import type { Extras } from '../../core/models/measure'
import { Aliases, memberAlias } from '../../core/sets/aliases'
import type { Member } from '../../core/sets/set'
import { blaming } from '../files/file-errors'
import { checkpoint, partOf, type Job } from '../job'
import type { Library } from '../store/library'
import { partFeatures } from './feature-cache'
import { damaged, setsFolder, sha256 } from './set-files'
import { readParts, type Part, type PartNight } from './set-rows'

export interface Wanted extends Extras {
  context: boolean
}

/** `examples` go with `members`, one for one, and `Number` turns an example's id into its member's. */
export interface MeasuredSet {
  members: Member[]
  examples: Example[]
  aliases: Aliases
}

/** By the first sample of each episode. */
function contextOf(library: Library, { loudnessFile, outline }: PartNight): Map<number, number[]> {
  const path = join(setsFolder(library), loudnessFile)
  const bytes = existsSync(path) ? new Uint8Array(blaming(path, () => readFileSync(path))) : null
  if (!bytes || !loudnessFile.startsWith(sha256(bytes))) throw damaged(path)
  const { bounds, gaps, apneas } = outline
  const episodes = bounds.map(([startSample, endSample]) => toInterval({ startSample, endSample }))
  const rows = nightContext(episodes, { loudnessDb: new Float32Array(bytes.buffer), gaps, apneas })
  return new Map(bounds.map(([startSample], i) => [startSample, rows[i]]))
}

/** Gives each part with its members' features, so that a caller need not hold them all. */
export async function* measureParts(
  library: Library,
  parts: readonly Part[],
  wanted: Wanted,
  job: Job,
): AsyncGenerator<[Part, Features[]]> {
  const total = parts.reduce((count, { members }) => count + members.length, 0)
  let done = 0
  for (const part of parts) {
    const { night, members } = part
    await checkpoint(job)
    const share = partOf(job, done / total, (done += members.length) / total)
    const features = await partFeatures(library, part, wanted, share)
    const context = night && wanted.context ? contextOf(library, night) : null
    members.forEach(({ place }, i) => {
      features[i].context = (place && context?.get(place.startSample)) ?? null
    })
    yield [part, features]
  }
}

/** The examples carry aliases, so that no name can steer a split: one hash gives one model. */
export async function measureSet(
  library: Library,
  id: string,
  wanted: Wanted,
  job: Job,
): Promise<MeasuredSet> {
  const parts = library.read(() => readParts(library.db, id))
  const members = parts.flatMap((part) => part.members)
  const aliases = new Aliases(members)
  const examples: Example[] = []
  for await (const [part, features] of measureParts(library, parts, wanted, job)) {
    part.members.forEach((member, i) =>
      examples.push({
        id: memberAlias(member),
        class: member.class,
        patient: aliases.patient(member.patient),
        night: aliases.night(member),
        interval: member.place && toInterval(member.place),
        features: features[i],
      }),
    )
  }
  return { members, examples, aliases }
}
