import { join } from 'node:path'
import type { Trained } from '../../core/severity/training'
import type { SeverityModel } from '../../core/severity/types'
import { FileError } from '../files/file-errors'
import { syncFolder } from '../files/write-file'
import type { Library } from '../store/library'
import { readSealed, writeSealed } from './sealed-file'

export const SEVERITY_MODEL_FILE = 'severity-model.json'

/** Raise it for any change that an earlier release would misread. */
const MODEL_VERSION = 1

const FROM_NEWER = 'it comes from a newer Stertor, and was left as it is. Update Stertor to use it.'

export interface StoredModel extends Pick<Trained, 'classifier' | 'folds'> {
  featureVersion: number
  model: SeverityModel
}

function modelPath(library: Library): string {
  return join(library.folder, SEVERITY_MODEL_FILE)
}

export function readStoredModel(library: Library): StoredModel | null {
  const path = modelPath(library)
  const file = readSealed<StoredModel>(path, MODEL_VERSION)
  if (file === 'newer') throw new FileError(path, FROM_NEWER)
  if (file === 'damaged')
    throw new FileError(path, 'it is damaged. Train the severity model again.')
  return file === 'missing' ? null : file.content
}

/** A damaged model may be replaced, and a newer release's may not. */
export function checkModelReplaceable(library: Library): void {
  const path = modelPath(library)
  if (readSealed(path, MODEL_VERSION) === 'newer') throw new FileError(path, FROM_NEWER)
}

export function writeStoredModel(library: Library, stored: StoredModel): void {
  writeSealed(modelPath(library), MODEL_VERSION, stored)
  syncFolder(library.folder)
}

/** Null where none has been trained. */
export function readSeverityModel(library: Library): SeverityModel | null {
  return readStoredModel(library)?.model ?? null
}
