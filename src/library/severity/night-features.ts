import { join } from 'node:path'
import { toSample } from '../../core/model/audio'
import { featuresOf } from '../../core/severity/features'
import { FEATURE_VERSION } from '../../core/severity/grid'
import { listen, type Pace } from '../../core/severity/listen'
import { scopeOf, type Scope } from '../../core/severity/scope'
import type { NightFeatures } from '../../core/severity/types'
import { FileError } from '../files/file-errors'
import { checkpoint, type Job } from '../job'
import type { Library } from '../store/library'
import { soundFile, soundPath } from '../store/study-files'
import { readStudy } from '../store/study-rows'
import { readSealed, sha256Of, writeSealed } from './sealed-file'

export const FEATURES_FILE = 'severity-features.json'

interface Kept {
  /** The checksum of the stretches of sound that were used. */
  stretches: string
  /** Its magnitudes are apart, as 32-bit floats in Base64. */
  night: NightFeatures
  magnitudes: string
}

export function paceOf(job: Job, step: string): Pace {
  return (share) => {
    job.report(step, share)
    return checkpoint(job)
  }
}

function withMagnitudes(night: NightFeatures, magnitudes: Float32Array): NightFeatures {
  const { features } = night
  if (!features) return night
  return { ...night, features: { ...features, cyclic: { ...features.cyclic, magnitudes } } }
}

export function keepFeatures(folder: string, scope: Scope, night: NightFeatures): void {
  const magnitudes = Float32Array.from(night.features?.cyclic.magnitudes ?? [])
  const kept: Kept = {
    stretches: sha256Of(scope.stretches),
    night: withMagnitudes(night, new Float32Array(0)),
    magnitudes: Buffer.from(magnitudes.buffer).toString('base64'),
  }
  writeSealed(join(folder, FEATURES_FILE), FEATURE_VERSION, kept)
}

/** What is known of a night without reading its sound. A cache that does not fit is passed over. */
export function knownFeatures(folder: string, scope: Scope): NightFeatures | null {
  if (scope.reason !== null) return { features: null, reason: scope.reason }
  const file = readSealed<Kept>(join(folder, FEATURES_FILE), FEATURE_VERSION)
  if (typeof file === 'string' || file.version !== FEATURE_VERSION) return null
  const { stretches, night, magnitudes } = file.content
  if (stretches !== sha256Of(scope.stretches)) return null
  if (night.features)
    Object.assign(night.features, { scope: scope.scope, scopeNote: scope.scopeNote })
  const bytes = new Uint8Array(Buffer.from(magnitudes, 'base64'))
  return withMagnitudes(night, new Float32Array(bytes.buffer))
}

/** Computed once and kept, until the hypnogram or the sync changes which sound is used. */
export async function nightFeatures(
  library: Library,
  id: string,
  job: Job,
): Promise<NightFeatures> {
  const study = library.read(() => readStudy(library.db, id))
  const scope = scopeOf(study)
  const folder = library.studyFolder(id)
  const known = knownFeatures(folder, scope)
  if (known) return known

  const sound = soundFile(folder)
  if (sound.sampleCount < toSample(study.duration)) {
    throw new FileError(soundPath(folder), 'it is cut short. Restore the library from a backup.')
  }
  const read = (from: number, to: number): Float32Array => sound.read(from, to, 0)
  const heard = await listen(read, scope.stretches, paceOf(job, 'Measuring the night’s sound'))
  const night = featuresOf(scope, heard)
  keepFeatures(folder, scope, night)
  return night
}
