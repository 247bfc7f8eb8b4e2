import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import { SCORING_FORMATS } from '../../core/formats/scoring/formats'
import type { Scoring, ScoringChoices, ScoringFormat } from '../../core/formats/scoring/scoring'
import { decodeText } from './decode-text'
import { looksLikeXlsx, sheetsOfXlsx } from './xlsx'

const HEAD_BYTES = 65_536

/** A night's scoring with every snore in it takes a few megabytes. */
const MAX_MEGABYTES = 16
const MAX_LINES = 300_000
const MAX_LINE_LENGTH = 50_000

function formatOf(text: string): ScoringFormat | undefined {
  const head = text.slice(0, HEAD_BYTES)
  return SCORING_FORMATS.find((format) => format.recognises(head))
}

function tooLarge(fault: string): FormatError {
  return new FormatError(
    `it begins like a scoring, but ${fault}. Export the events and stages of one night, without signals.`,
  )
}

function readText(format: ScoringFormat, text: string, choices: ScoringChoices): Scoring {
  const lines = text.split('\n', MAX_LINES + 1)
  if (lines.length > MAX_LINES) throw tooLarge(`has over ${MAX_LINES} lines`)
  // Only XML comes all on one line.
  const long = lines.findIndex(({ length }) => length > MAX_LINE_LENGTH)
  if (long !== -1 && !text.trimStart().startsWith('<'))
    throw tooLarge(`line ${long + 1} is far too long`)
  const scoring = format.read(text, choices)
  if (scoring.events.length + scoring.stages.length === 0) {
    scoring.warnings.push('It holds no events and no stages.')
  }
  return scoring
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
      const scoring = readText(format, text, choices)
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
  if (source.size > MAX_MEGABYTES * 2 ** 20) throw tooLarge(`is over ${MAX_MEGABYTES} MB`)
  const text = decodeText(source.read(0, source.size))
  if (text === null) throw new FormatError('it is partly damaged. Copy or export it again.')
  return readText(format, text, choices)
}
