// Features lie beside the sound that they were measured on, and are measured again if they are gone.
import { existsSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { FEATURE_VERSION, type Features } from '../../core/models/example'
import { measureFeatures, prepareFeatures, type Extras } from '../../core/models/measure'
import { toSamples } from '../clips/decode-clips'
import { blaming } from '../files/file-errors'
import { writeWholeFile } from '../files/write-file'
import { checkpoint, type Job } from '../job'
import type { Library } from '../store/library'
import { memberReader, setsFolder, sha256 } from './set-files'
import { placed, type Part } from './set-rows'

const CHECKSUM_BYTES = 64

type Kind = 'sound' | keyof Extras

/** For each member, its rows of one kind. */
type Rows = number[][][]

function cachePath(library: Library, { soundFile }: Part, kind: Kind): string {
  return join(setsFolder(library), `${soundFile}.${kind}-${FEATURE_VERSION}`)
}

export function isFeatureCache(fileName: string): boolean {
  return fileName.includes('.s16.')
}

/** A checksum, then doubles: each list of rows, and each row, follows its length. */
function writeRows(library: Library, path: string, members: Rows): void {
  const values = Float64Array.from(
    members.flatMap((rows) => [rows.length, ...rows.flatMap((row) => [row.length, ...row])]),
  )
  const scratch = library.makeScratchFolder()
  try {
    writeWholeFile(join(scratch, 'rows'), [sha256(values), values])
    blaming(path, () => renameSync(join(scratch, 'rows'), path))
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

function readRows(path: string): Rows | null {
  if (!existsSync(path)) return null
  const bytes = blaming(path, () => readFileSync(path))
  const body = new Uint8Array(bytes.subarray(CHECKSUM_BYTES))
  if (sha256(body) !== bytes.toString('latin1', 0, CHECKSUM_BYTES)) return null
  const values = new Float64Array(body.buffer)
  const members: Rows = []
  let at = 0
  const nextRow = (): number[] => Array.from(values.subarray(at + 1, (at += 1 + values[at])))
  while (at < values.length) members.push(Array.from({ length: values[at++] }, nextRow))
  return members
}

async function measurePart(
  library: Library,
  part: Part,
  extras: Extras,
  job: Job,
): Promise<Record<Kind, Rows>> {
  await prepareFeatures()
  const read = memberReader(library, part.soundFile)
  const measured: Record<Kind, Rows> = { sound: [], variants: [], thesis: [] }
  for (const [member, firstSample] of placed(part.members)) {
    job.report('Measuring the episodes', measured.sound.length / part.members.length)
    await checkpoint(job)
    const { sound, variants, thesis } = measureFeatures(
      toSamples(read(member, firstSample)),
      extras,
    )
    measured.sound.push([sound])
    measured.variants.push(variants)
    measured.thesis.push(thesis ? [thesis] : [])
  }
  return measured
}

/** Of each of the part's members, without context. */
export async function partFeatures(
  library: Library,
  part: Part,
  extras: Extras,
  job: Job,
): Promise<Features[]> {
  const kinds = (['sound', 'variants', 'thesis'] as const).filter(
    (kind) => kind === 'sound' || extras[kind],
  )
  const known = new Map(kinds.map((kind) => [kind, readRows(cachePath(library, part, kind))]))
  const missing = kinds.filter((kind) => !known.get(kind))
  if (missing.length > 0) {
    const wanted = { variants: missing.includes('variants'), thesis: missing.includes('thesis') }
    const measured = await measurePart(library, part, wanted, job)
    for (const kind of missing) {
      writeRows(library, cachePath(library, part, kind), measured[kind])
      known.set(kind, measured[kind])
    }
  }
  const rowsOf = (kind: Kind, i: number): number[][] => known.get(kind)?.[i] ?? []
  return part.members.map((_, i) => ({
    sound: rowsOf('sound', i)[0],
    variants: rowsOf('variants', i),
    thesis: rowsOf('thesis', i).at(0) ?? null,
    context: null,
  }))
}
