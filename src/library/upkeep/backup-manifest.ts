// A full backup has a library's layout, and a manifest with each file's length and SHA-256.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { sum } from '../../core/dsp/statistics'
import { MAX_MANIFEST_BYTES } from '../../core/limits'
import type { Backup, Checked, Damage } from '../../core/model/upkeep'
import { FileError } from '../files/file-errors'
import { readWhole } from '../files/read-whole'
import { syncFolder, writeWholeFile } from '../files/write-file'
import type { Job } from '../job'
import { CHANGED, MISSING, readThrough } from '../store/checksums'
import { BACKUP_MANIFEST, BACKUP_UNFINISHED, DATABASE_FILE } from '../store/library'
import { MIGRATIONS } from '../store/migrations'
import { byteCounter } from './count-bytes'

const BACKUP_FORMAT = 'stertor-backup'

/** Raise it for any change that an earlier release would misread. */
const BACKUP_VERSION = 1

/** No name can lead out of the folder. */
const FILE_NAME = /^(library\.sqlite|severity-model\.json|(sets|studies\/[\w-]+)\/\w[\w.-]*)$/

const count = z.int().nonnegative()

const headSchema = z.object({
  format: z.literal(BACKUP_FORMAT),
  version: count,
  libraryVersion: count.catch(0),
})

const manifestSchema = z.object({
  madeMs: count.max(8e15),
  studies: count,
  sets: count,
  models: count,
  damage: z.array(z.object({ path: z.string(), of: z.string().nullable(), why: z.string() })),
  files: z
    .array(z.object({ name: z.string().regex(FILE_NAME), bytes: count, sha256: z.string() }))
    .refine((files) => files.some(({ name }) => name === DATABASE_FILE)),
})

export type BackupManifest = z.infer<typeof manifestSchema>
export type BackupFile = BackupManifest['files'][number]

export function writeManifest(folder: string, manifest: BackupManifest): void {
  const head = { format: BACKUP_FORMAT, version: BACKUP_VERSION, libraryVersion: MIGRATIONS.length }
  writeWholeFile(join(folder, BACKUP_MANIFEST), [JSON.stringify({ ...head, ...manifest }), '\n'])
  syncFolder(folder)
}

function readJson(path: string): unknown {
  const text = readWhole(path, MAX_MANIFEST_BYTES, 'a backup’s list of files').toString()
  try {
    return JSON.parse(text)
  } catch {
    return null
  }
}

export function readManifest(folder: string): BackupManifest {
  const path = join(folder, BACKUP_MANIFEST)
  if (!existsSync(path)) {
    throw new FileError(
      folder,
      existsSync(join(folder, BACKUP_UNFINISHED))
        ? 'this backup was never finished. Use another, or make it again.'
        : 'there is no Stertor backup here. Choose the folder that a backup was written to.',
    )
  }
  const json = readJson(path)
  const head = headSchema.safeParse(json).data
  if (head && (head.version > BACKUP_VERSION || head.libraryVersion > MIGRATIONS.length))
    throw new FileError(folder, 'this backup comes from a newer Stertor. Update Stertor.')
  const manifest = head && manifestSchema.safeParse(json).data
  if (!manifest) throw new FileError(path, 'it is damaged. Use another backup.')
  return manifest
}

export function backupOf(folder: string, manifest: BackupManifest): Backup {
  const { madeMs, studies, damage, files } = manifest
  return { folder, madeMs, studies, damage, bytes: sum(files.map(({ bytes }) => bytes)) }
}

/** `checksum` is null for a file that is not there. */
export function damageInBackup(
  folder: string,
  file: BackupFile,
  checksum: string | null,
): Damage[] {
  if (checksum === file.sha256) return []
  const why = `${checksum === null ? MISSING : CHANGED}. Use another backup, or make a new one.`
  return [{ path: join(folder, file.name), of: null, why }]
}

/** It changes nothing, so the backup may be on a read-only drive or a share. */
export async function checkBackup(folder: string, job: Job): Promise<Checked> {
  const manifest = readManifest(folder)
  const { studies, sets, models, files } = manifest
  const { bytes } = backupOf(folder, manifest)
  const onBlock = byteCounter('Checking the backup', bytes, job)
  const damage = [...manifest.damage]
  for (const file of files) {
    const path = join(folder, file.name)
    const checksum = existsSync(path) ? await readThrough(path, job, onBlock) : null
    damage.push(...damageInBackup(folder, file, checksum))
  }
  return { studies, sets, models, files: files.length, bytes, damage, warnings: [] }
}
