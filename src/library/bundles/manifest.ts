// A bundle is a tar archive: this manifest, its checksum and, if the sound goes too, the study's files.
import { createHash } from 'node:crypto'
import { z } from 'zod'
import { FormatError } from '../../core/errors'
import { SOUND_CLASS_IDS, type ClassDefinition } from '../../core/model/classes'
import { CHANNEL_ROLES, EVENT_TYPES, STAGES } from '../../core/model/psg'
import type { OpenStudy } from '../../core/model/study'
import type { Sync } from '../../core/model/sync'
import {
  editSchema,
  labClassSchema,
  nameSchema,
  studyIdSchema,
  syncMapSchema,
} from '../store/schemas'
import { LOUDNESS_FILE, SOUND_FILE } from '../store/study-files'
import type { StudyContents } from '../store/study-rows'

export const MANIFEST_NAME = 'stertor-bundle.json'
export const CHECKSUM_NAME = 'stertor-bundle.sha256'
export const BUNDLE_VERSION = 1
export const BUNDLE_ENDING = '.stertor'

const number = z.number()
const texts = z.array(z.string())
const interval = z.looseObject({ start: number, end: number })
const intervals = z.array(interval)
const start = z
  .object({ timeOfDay: number, date: number.nullable(), swappedDate: number.nullable() })
  .nullable()
const events = z.array(interval.extend({ type: z.enum(EVENT_TYPES), label: z.string() }))
const stages = z.array(interval.extend({ stage: z.enum(STAGES) }))
const flowEpochs = z.array(
  interval.extend({ class: z.enum(['normal', 'apnea', 'artifact', 'unclassified']) }),
)

const channels = z.array(
  z.object({
    label: z.string(),
    rateHz: number,
    unit: z.string(),
    role: z.enum(CHANNEL_ROLES).nullable(),
    // The name becomes a path inside the library.
    stored: z
      .object({
        file: z.string().regex(/^psg-[0-9a-f]+-\d+\.f32$/),
        rateHz: number.positive(),
        scale: z.tuple([number, number]),
      })
      .nullable(),
  }),
)

const sync = z
  .looseObject({
    status: z.enum(['synced', 'uncertain']),
    evidence: z.enum(['snore channel', 'flow', 'events', 'clock', 'manual']),
    anchors: syncMapSchema,
    reason: z.string(),
    matches: z.array(
      z.looseObject({ audio: number, offset: number, strength: number, agrees: z.boolean() }),
    ),
    rivals: z.array(z.looseObject({ offset: number, relativeScore: number })),
  })
  .nullable()

const file = { path: z.string(), fingerprint: z.string().regex(/^[0-9a-f]{64}$/) }
const picture = z.object({
  stream: z.int().nonnegative(),
  codec: z.string(),
  framesPerSecond: number,
  playsAsItIs: z.boolean(),
})

const contents: z.ZodType<StudyContents> = z.object({
  sound: z.object({
    synthetic: z.boolean(),
    start,
    duration: number.positive(),
    scale: z.object({ floorDb: number, loudDb: number, peak: number }),
    parts: z.array(interval.extend({ ...file, picture: picture.nullable() })),
    gaps: intervals,
    apneas: intervals,
    inaudible: intervals,
    levels: z.array(interval.extend({ gain: number })),
    warnings: texts,
  }),
  sources: z.array(
    z.object({
      ...file,
      kind: z.enum(['psg', 'scoring']),
      scoring: z.looseObject({
        kind: z.enum(['scoring', 'labels']),
        format: z.string(),
        start,
        duration: number,
        events,
        stages,
        unknownNames: texts,
        warnings: texts,
      }),
      recording: z
        .object({ start, duration: number, gaps: intervals, warnings: texts, channels })
        .nullable(),
    }),
  ),
  psg: z
    .object({
      start,
      duration: number,
      hasSignals: z.boolean(),
      gaps: intervals,
      channels,
      events,
      stages,
      flow: z
        .object({
          channel: z.string(),
          epochs: flowEpochs,
          apneas: intervals,
          unreadable: intervals,
        })
        .nullable(),
      warnings: texts,
    })
    .nullable(),
  automaticSync: sync,
  manualSync: sync,
})

export interface Manifest extends Pick<OpenStudy, 'episodes' | 'edits'> {
  version: typeof BUNDLE_VERSION
  id: string
  /** What a library needs that lacks the night. Null in a bundle without the sound. */
  night: { patient: string; contents: StudyContents } | null
  /** Null where the night has no PSG. The time of day tells whether a sync holds for another's. */
  psg: { timeOfDay: number | null; manualSync: Sync | null } | null
  labClasses: ClassDefinition[]
  /** The SHA-256 of each file that follows. */
  checksums: Record<string, string>
  /** Of a bundle from `packNight`: a digest of its files and choices, by which a repeat knows it. */
  packedFrom?: string
}

const manifestSchema: z.ZodType<Manifest> = z.object({
  version: z.literal(BUNDLE_VERSION),
  id: studyIdSchema,
  night: z.object({ patient: nameSchema, contents }).nullable(),
  psg: z.object({ timeOfDay: number.nullable(), manualSync: sync }).nullable(),
  episodes: z.array(
    interval.extend({
      id: z.string(),
      character: z.enum(['snore', 'breath', 'other']),
      acousticClass: z.enum(SOUND_CLASS_IDS),
      features: z.looseObject({
        levelDb: number,
        snrDb: number,
        centroidHz: number,
        lowShare: number,
        flutter: number,
      }),
    }),
  ),
  edits: z.array(editSchema),
  labClasses: z.array(labClassSchema),
  checksums: z.record(z.string(), z.string()),
  packedFrom: z.string().optional(),
})

/** The study's files, without its caches. No other name is ever taken from a bundle. */
export function fileNamesOf({ psg }: StudyContents): string[] {
  return [
    SOUND_FILE,
    LOUDNESS_FILE,
    ...(psg?.channels ?? []).flatMap(({ stored }) => stored?.file ?? []),
  ]
}

export function damagedBundle(): FormatError {
  return new FormatError('this bundle is damaged or incomplete. Copy or export it again.')
}

export function checksumOfManifest(text: string): string {
  return createHash('sha256').update(text).digest('hex')
}

/** Every version has the manifest and its checksum first, so that damage is not taken for a newer one. */
export function parseManifest(text: string, checksum: string): Manifest {
  if (checksum !== checksumOfManifest(text)) throw damagedBundle()
  const json: unknown = JSON.parse(text)
  if (z.object({ version: number.gt(BUNDLE_VERSION) }).safeParse(json).success) {
    throw new FormatError('this bundle was written by a newer Stertor. Update Stertor.')
  }
  const { data } = manifestSchema.safeParse(json)
  if (!data) throw damagedBundle()
  return data
}
