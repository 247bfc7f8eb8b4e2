import { fileSource } from './file-source'
import { decodeText } from './decode-text'

const HEAD_BYTES = 65_536

/** In the equipment field of the EDF+ files that Stertor exports. */
export const LABELS_EQUIPMENT = 'Stertor-labels'

export function isLabelsCsv(text: string): boolean {
  return /^.*\bstart_sample\b.*\bend_sample\b/.test(text)
}

/** Stertor's exports end up beside the night's files, and must not pass for its scoring. */
export function isOwnExport(path: string): boolean {
  const head = fileSource(path).read(0, HEAD_BYTES)
  if (Buffer.from(head.subarray(0, 256)).includes(LABELS_EQUIPMENT)) return true
  const text = decodeText(head) ?? ''
  return (
    isLabelsCsv(text) ||
    /\w \((proposal|unsure)\)|(\t|text = ")(post|intra)_(apnea|hypopnea)\b/.test(text)
  )
}
