// Stertor's own files end up beside a night's, and must not pass for its scoring.
import type { ByteSource } from '../../core/formats/byte-source'
import type { Recording } from '../../core/formats/edf/reader'
import { assemble } from '../../core/formats/scoring/assemble'
import { EDF_ANNOTATIONS } from '../../core/formats/scoring/edf-annotations'
import type { Scoring } from '../../core/formats/scoring/scoring'
import { markText } from '../../core/formats/tracks/marks'
import type { LabelRow } from './labels-csv'

/** In the equipment field of the EDF+ files that Stertor exports. */
export const LABELS_EQUIPMENT = 'Stertor-labels'

export const LABELS_CSV = { id: 'stertor-csv', name: 'Stertor’s labels' }

export const OWN_LABELS =
  'it holds Stertor’s own labels, which are no scoring. Import them into their night as labels.'

export const BUNDLE =
  'it is a bundle of a night and its labels. Merge it: File > Merge a bundle, or stertor merge.'

export const AUDIT_TRAIL = 'it is an audit trail of Stertor’s, which is only for reading.'

/** The classes that no scorer uses, and the mark of a proposal. */
const OWN_MARK = /^(post|intra)_(apnea|hypopnea)\b|^\S+ \(proposal\)$/

export function labelsOfRows(rows: readonly LabelRow[]): Scoring {
  const entries = rows.map(({ place, times, label, status }) => ({
    place,
    ...times,
    label: markText({
      class: label.class,
      status: status === 'proposal' ? status : label.unsure ? 'unsure' : 'label',
    }),
  }))
  return assemble({ kind: 'labels', format: LABELS_CSV.id, entries }, {})
}

/** As a label track, so that a lab's class is never taken for a stage. */
export function labelsOfRecording({ start, duration, annotations }: Recording): Scoring {
  const entries = annotations.map(({ onset, duration: length, text }, index) => ({
    place: `annotation ${index + 1}`,
    label: text,
    start: onset,
    end: onset + length,
  }))
  return assemble({ kind: 'labels', format: EDF_ANNOTATIONS.id, start, duration, entries }, {})
}

export function isOwnExport({ kind, format, events }: Scoring): boolean {
  if (kind !== 'labels') return false
  return (
    [LABELS_CSV.id, EDF_ANNOTATIONS.id].includes(format) ||
    events.some(({ label }) => OWN_MARK.test(label))
  )
}

export function isAuditTrail(source: ByteSource): boolean {
  return Buffer.from(source.read(0, 512)).includes('new_start_sample')
}
