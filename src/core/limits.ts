// How large each input may be: far above what a lab brings. docs/data-safety.md states them all.
import { FormatError } from './errors'
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from './time/wall-clock'

const MEGABYTE = 2 ** 20

/** Of the sound, with the breaks between its parts, and of the PSG. */
export const MAX_NIGHT_SECONDS = 120 * SECONDS_PER_HOUR
export const MAX_NIGHT_FILES = 10_000
export const MAX_FOLDER_FILES = 200_000

/** Of an archive's nights, or of its patients. */
export const MAX_ARCHIVE_LIST_BYTES = 64 * MEGABYTE
export const MAX_ARCHIVE_LIST_LINES = 300_000

/** Of the times in an EDF or a scoring. Only damage gives more. */
export const MAX_STATED_SECONDS = 31 * SECONDS_PER_DAY

export const MAX_EDF_CHANNELS = 1000
export const MAX_EDF_RECORDS = 50_000_000
export const MAX_EDF_GAPS = 100_000
export const MAX_EDF_ANNOTATIONS = 300_000
/** Of the room for annotations in one record, and of all their texts. */
export const MAX_EDF_ANNOTATION_BYTES = 8 * MEGABYTE

/** A night's scoring with every snore in it takes a few megabytes. */
export const MAX_SCORING_BYTES = 16 * MEGABYTE
export const MAX_SCORING_LINES = 300_000
export const MAX_LINE_LENGTH = 50_000

/** Each takes hundreds of bytes once parsed. A night's scoring has some ten thousand. */
export const MAX_XML_TAGS = 1_000_000
/** With the text that follows it. */
export const MAX_XML_TAG_LENGTH = 1_000_000

/** Packed, unpacked, and as the text of its cells. */
export const MAX_WORKBOOK_BYTES = 24 * MEGABYTE
export const MAX_WORKBOOK_SHEETS = 1000

export const MAX_TABLE_CELLS = 10_000_000
/** A wider table of unknown make is no scoring. */
export const MAX_TABLE_COLUMNS = 100

export const MAX_LABELS_BYTES = 64 * MEGABYTE
export const MAX_LABELS_LINES = 300_000
export const MAX_LABELS_RATERS = 100

/** Of a set, and so of a list of clips. */
export const MAX_MEMBERS = 500_000
export const MAX_CLIP_LIST_BYTES = 128 * MEGABYTE
/** Room for a blank line after each. */
export const MAX_CLIP_LIST_LINES = 2 * MAX_MEMBERS
/** Anything longer is a recording, and not one episode. */
export const MAX_CLIP_SECONDS = 300

/** A bundle's episodes and labels. Its sound is streamed. */
export const MAX_MANIFEST_BYTES = 256 * MEGABYTE
export const MAX_MODEL_BYTES = 256 * MEGABYTE

export const LASTS_TOO_LONG = `lasts over ${MAX_NIGHT_SECONDS / SECONDS_PER_HOUR} hours, which is the limit for a night. Give one night at a time; if this is one, the file is damaged.`

/** `unit` is a plural. One that begins with `MB` is counted in bytes. */
export function checkLimit(count: number, limit: number, unit: string, advice: string): void {
  if (count <= limit) return
  const most = (unit.startsWith('MB') ? limit / MEGABYTE : limit).toLocaleString('en')
  throw new FormatError(`it holds over ${most} ${unit}, which is the limit. ${advice}`)
}

/** Counts without making a piece for each, so that a limit can be checked before memory is spent. */
export function occurrences(text: string, sign: string): number {
  let count = 0
  for (let at = text.indexOf(sign); at !== -1; at = text.indexOf(sign, at + 1)) count++
  return count
}
