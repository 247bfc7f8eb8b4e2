import { counted } from '../words'

export const EXPORT_FORMATS = {
  csv: { name: 'CSV', extension: 'csv' },
  audacity: { name: 'Audacity labels', extension: 'txt' },
  textgrid: { name: 'Praat TextGrid', extension: 'TextGrid' },
  edf: { name: 'EDF+ annotations', extension: 'edf' },
} as const

export type ExportFormat = keyof typeof EXPORT_FORMATS

export const AXES = ['audio', 'psg'] as const
export type Axis = (typeof AXES)[number]

export interface ExportOptions {
  format: ExportFormat
  axis: Axis
  /** Only this rater's labels. Otherwise each episode has the night's verdict. */
  rater?: string
}

export interface Exported {
  episodes: number
  labelled: number
}

export interface LabelsImported {
  /** New or changed. */
  labels: number
  /** Episodes drawn, or given the file's bounds. */
  reshaped: number
  /** The file's proposals, which are not labels, and labels that the night already has. */
  passedOver: number
}

export function describeLabelImport({ labels, reshaped, passedOver }: LabelsImported): string {
  return [
    `Imported ${counted(labels, 'label')}.`,
    ...(reshaped > 0 ? [`${counted(reshaped, 'episode')} took the file’s borders.`] : []),
    ...(passedOver > 0
      ? [`Passed over ${passedOver}: proposals, or labels that were already there.`]
      : []),
  ].join(' ')
}

export interface BundleMerged {
  study: string
  /** The library did not have the night before. */
  isNew: boolean
  /** Those that the library did not have. */
  edits: number
  warnings: string[]
}

export function describeMerge({ isNew, edits }: BundleMerged): string {
  if (isNew) return `Added the night, with ${counted(edits, 'edit')}.`
  return edits === 0
    ? 'The library already had all of this bundle’s work.'
    : `Merged ${counted(edits, 'new edit')}.`
}
