import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import { SCORING_FORMATS } from '../../core/formats/scoring/formats'
import type { Scoring, ScoringChoices, ScoringFormat } from '../../core/formats/scoring/scoring'
import { decodeText } from './decode-text'
import { looksLikeXlsx, sheetsOfXlsx } from './xlsx'

const HEAD_BYTES = 65_536

/** A night's scoring with every snore in it takes a few megabytes. */
const MAX_MEGABYTES = 32

function formatOf(text: string): ScoringFormat | undefined {
  const head = text.slice(0, HEAD_BYTES)
  return SCORING_FORMATS.find((format) => format.recognises(head))
}

function readWorkbook(source: ByteSource, choices: ScoringChoices): Scoring | null {
  const sheets = sheetsOfXlsx(source).flatMap((text) => {
    const format = formatOf(text)
    return format ? [{ text, format }] : []
  })
  // A summary may come before the events, and look like a table that lacks its columns.
  let firstFault: FormatError | null = null
  for (const { text, format } of sheets) {
    try {
      const scoring = format.read(text, choices)
      if (sheets.length > 1) {
        scoring.warnings.push(
          `${sheets.length} sheets look like scorings, and only the first readable one was read. Save each as a file of its own.`,
        )
      }
      return scoring
    } catch (error) {
      if (!(error instanceof FormatError)) throw error
      firstFault ??= error
    }
  }
  if (firstFault) throw firstFault
  return null
}

/** Null where the file is no scoring. Of such a file, only the head is read. */
export function readScoring(source: ByteSource, choices: ScoringChoices): Scoring | null {
  const head = source.read(0, HEAD_BYTES)
  if (looksLikeXlsx(head)) return readWorkbook(source, choices)
  const format = formatOf(decodeText(head) ?? '')
  if (!format) return null
  if (source.size > MAX_MEGABYTES * 2 ** 20) {
    throw new FormatError(
      `it begins like a scoring, but is over ${MAX_MEGABYTES} MB. Export the events and stages of one night, without signals.`,
    )
  }
  const text = decodeText(source.read(0, source.size))
  if (text === null) throw new FormatError('it is partly damaged. Copy or export it again.')
  return format.read(text, choices)
}
