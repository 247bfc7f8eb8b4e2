import { FormatError } from '../../core/errors'
import type { ByteSource } from '../../core/formats/byte-source'
import { SCORING_FORMATS } from '../../core/formats/scoring/formats'
import type { Scoring, ScoringChoices, ScoringFormat } from '../../core/formats/scoring/scoring'
import { decodeText } from './decode-text'

const HEAD_BYTES = 65_536

/** A night's scoring with every snore in it takes a few megabytes. */
const MAX_MEGABYTES = 32

function formatOf(text: string): ScoringFormat | undefined {
  const head = text.slice(0, HEAD_BYTES)
  return SCORING_FORMATS.find((format) => format.recognises(head))
}

/** Null where the file is no scoring. Of such a file, only the head is read. */
export function readScoring(source: ByteSource, choices: ScoringChoices): Scoring | null {
  const format = formatOf(decodeText(source.read(0, HEAD_BYTES)) ?? '')
  if (!format) return null
  if (source.size > MAX_MEGABYTES * 2 ** 20) {
    throw new FormatError(
      `it begins like a scoring, but is over ${MAX_MEGABYTES} MB. Export the events and stages of one night, without signals.`,
    )
  }
  const text = decodeText(source.read(0, source.size))
  return text === null ? null : format.read(text, choices)
}
