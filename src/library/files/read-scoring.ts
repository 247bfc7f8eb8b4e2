import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import { SCORING_FORMATS } from '../../core/formats/scoring/formats'
import type { Scoring, ScoringChoices, ScoringFormat } from '../../core/formats/scoring/scoring'
import { MAX_LINE_LENGTH, MAX_SCORING_BYTES, MAX_SCORING_LINES } from '../../core/limits'
import { checkLimit } from '../../core/limits'
import { counted } from '../../core/words'
import { checkLines, decodeText } from './decode-text'
import { looksLikeXlsx, sheetsOfXlsx } from './xlsx'

const HEAD_BYTES = 65_536

const EXPORT_LESS = 'Export the events and stages of one night, without signals.'
const LINE_LIMIT = { lines: MAX_SCORING_LINES, advice: EXPORT_LESS }

function formatOf(text: string): ScoringFormat | undefined {
  const head = text.slice(0, HEAD_BYTES)
  return SCORING_FORMATS.find((format) => format.recognises(head))
}

function readText(format: ScoringFormat, text: string, choices: ScoringChoices): Scoring {
  // Only XML comes all on one line.
  const long = text.split('\n').findIndex(({ length }) => length > MAX_LINE_LENGTH)
  if (long !== -1 && !text.trimStart().startsWith('<')) {
    const most = counted(MAX_LINE_LENGTH, 'character')
    throw new FormatError(`line ${long + 1} has over ${most}, which is the limit. ${EXPORT_LESS}`)
  }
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
      checkLines(text, LINE_LIMIT)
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
  checkLimit(source.size, MAX_SCORING_BYTES, 'MB', EXPORT_LESS)
  const text = decodeText(source.read(0, source.size), LINE_LIMIT)
  if (text === null) throw new FormatError('it is partly damaged. Copy or export it again.')
  return readText(format, text, choices)
}
