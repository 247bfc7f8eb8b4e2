import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import { BLOCK_BYTES, looksLikeEdf } from '../../core/formats/edf/header'
import { openEdf, type Recording } from '../../core/formats/edf/reader'
import { TableError } from '../../core/formats/scoring/any-table'
import { scoringOfRecording } from '../../core/formats/scoring/edf-annotations'
import type { Scoring, ScoringChoices, TablePreview } from '../../core/formats/scoring/scoring'
import { isBundle } from '../bundles/merge-bundle'
import { probeMedia, type Probe } from '../media/probe'
import { FileError, blame } from './file-errors'
import { fileSource } from './file-source'
import { readLabelsCsv } from './labels-csv'
import { AUDIT_TRAIL, BUNDLE, LABELS_EQUIPMENT, isAuditTrail } from './own-export'
import { labelsOfRecording, labelsOfRows } from './own-export'
import { readScoring } from './read-scoring'

export interface MediaFile {
  kind: 'media'
  path: string
  probe: Probe
}

export interface PsgFile {
  kind: 'psg'
  path: string
  recording: Recording
  /** Its annotations. */
  scoring: Scoring
}

export interface ScoringFile {
  kind: 'scoring'
  path: string
  scoring: Scoring
}

export type NightFile = MediaFile | PsgFile | ScoringFile

/** The file is whole as far as anyone can tell, and has nothing to do with a night. */
export class ForeignFileError extends FileError {
  constructor(
    path: string,
    why = 'it is not a video, a sound, an EDF or a scoring that Stertor can read. Check that it is the right file.',
  ) {
    super(path, why)
  }
}

export function noSound(path: string): FileError {
  return new FileError(
    path,
    'it has no sound track. Export the video from the PSG system again, with its audio.',
  )
}

/** The preview of a table whose columns could not be guessed, so that the user can name them. */
export function tableOf(error: unknown): TablePreview | undefined {
  return error instanceof FileError && error.cause instanceof TableError
    ? error.cause.table
    : undefined
}

async function recognise(
  path: string,
  source: ByteSource,
  choices: ScoringChoices,
): Promise<NightFile> {
  if (source.size === 0) throw new FormatError('it is empty. Copy or export it again.')
  if (looksLikeEdf(source.read(0, BLOCK_BYTES))) {
    const recording = openEdf(source)
    const scoring =
      recording.equipment === LABELS_EQUIPMENT
        ? labelsOfRecording(recording)
        : scoringOfRecording(recording, choices)
    if (recording.signals.length > 0) return { kind: 'psg', path, recording, scoring }
    const warnings = [...recording.warnings, ...scoring.warnings]
    return { kind: 'scoring', path, scoring: { ...scoring, warnings } }
  }
  if (isBundle(path)) throw new ForeignFileError(path, BUNDLE)
  if (isAuditTrail(source)) throw new ForeignFileError(path, AUDIT_TRAIL)
  const labels = readLabelsCsv(source)
  const scoring = labels ? labelsOfRows(labels) : readScoring(source, choices)
  if (scoring) return { kind: 'scoring', path, scoring }
  const probe = await probeMedia(path, source)
  if (probe) return { kind: 'media', path, probe }
  throw new ForeignFileError(path)
}

/** Goes by the content alone. */
export async function recogniseFile(
  path: string,
  choices: ScoringChoices = {},
): Promise<NightFile> {
  try {
    return await recognise(path, fileSource(path), choices)
  } catch (error) {
    throw blame(path, error)
  }
}
