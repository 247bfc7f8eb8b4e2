import { isUtf8 } from 'node:buffer'
import { analyse } from 'chardet'
import iconv from 'iconv-lite'
import { checkLimit } from '../../core/limits'

const SAMPLE_BYTES = 65_536

/** The longer marks come first, as they begin like the shorter. */
const BYTE_ORDER_MARKS: [number[], string][] = [
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
]

/** Windows, then Excel's "Macintosh" and "MS-DOS" CSV. The first of equals wins. */
const LATIN_CODE_PAGES = ['windows-1252', 'windows-1254', 'macintosh', 'cp850', 'cp857']

/** The signs beyond ASCII that a lab writes in German, French, Italian, Spanish or Turkish. */
const EXPECTED_SIGNS = /[äöüßàâçéèêëîïôùûœìòáíóúñğışÄÖÜÇÉÈÀÑĞİŞ°µ’–\u00a0]/g

/** In UTF-16, every other byte of Latin text is zero. */
function wideEncoding(sample: Uint8Array): string | null {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => mark.every((byte, i) => sample[i] === byte))
  if (marked) return marked[1]
  const zeros = [0, 0]
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)))
  const [even, odd] = zeros.map((count) => count / (sample.length / 2))
  if (odd > 0.5 && even < 0.05) return 'utf-16le'
  return even > 0.5 && odd < 0.05 ? 'utf-16be' : null
}

/** Null where more of what lies beyond ASCII is faulty than sound. */
function asUtf8(bytes: Uint8Array): string | null {
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes)
  // As a stream, since the head of a file may end within a character.
  const text = new TextDecoder().decode(bytes, { stream: true })
  let [sound, faulty] = [0, 0]
  for (const character of text) {
    if (character === '\uFFFD') faulty++
    else if (character > '\x7f') sound++
  }
  return sound > 0 && sound >= faulty ? text : null
}

/** A scoring is nearly all digits, so only its few words beyond ASCII tell the code page. */
function legacyEncoding(bytes: Buffer): string {
  const raw = bytes.toString('latin1')
  const declared = /^\s*<\?xml[^>]{0,100}encoding=["']([\w-]+)/.exec(raw)?.[1]
  if (declared && !/^utf/i.test(declared) && iconv.encodingExists(declared)) return declared

  const words: string[] = []
  for (const [word] of raw.matchAll(/[A-Za-z\x80-\xff]+/g)) {
    if (/[\x80-\xff]/.test(word) && words.push(word) === SAMPLE_BYTES) break
  }
  const sample = Buffer.from(words.join(' ').slice(0, SAMPLE_BYTES), 'latin1')
  const isLatin = sample.filter((byte) => byte >= 0x80).length < sample.length / 2
  if (!isLatin && words.some((word) => word.length > 3)) {
    const guess = analyse(sample).find(
      ({ name }) => !/^utf/i.test(name) && iconv.encodingExists(name),
    )
    if (guess) return guess.name
  }
  const scores = LATIN_CODE_PAGES.map(
    (codePage) => iconv.decode(sample, codePage).match(EXPECTED_SIGNS)?.length ?? 0,
  )
  return LATIN_CODE_PAGES[scores.indexOf(Math.max(...scores))]
}

function isBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_BYTES)
  const controls = sample.match(/[^\P{Cc}\t\n\r\f\x80-\x9f]/gu)?.length ?? 0
  return controls > sample.length / 100
}

/** DOS ends a file with Ctrl-Z, and some writers pad it with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length
  while (end > 0 && '\x1a\0\r\n'.includes(text[end - 1])) end--
  return text.slice(0, end) + text.slice(end).replace(/[^\r\n]+/g, '')
}

export interface LineLimit {
  lines: number
  advice: string
}

/** Of any kind of line end. It stops counting at the limit. */
export function checkLines(text: string, { lines, advice }: LineLimit): void {
  const ends = /\r\r\n|\r\n?|[\n\u0085\u2028]/g
  for (let count = 1; ends.test(text); count++) checkLimit(count, lines, 'lines', advice)
}

/** A file's text, with `\n` for every kind of line end. Null where it is not text. */
export function decodeText(bytes: Uint8Array, limit?: LineLimit): string | null {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  const wide = wideEncoding(bytes.subarray(0, SAMPLE_BYTES))
  if (!wide && isBinary(withoutEndMarks(buffer.toString('latin1', 0, SAMPLE_BYTES)))) return null
  const decoded = wide
    ? iconv.decode(buffer, wide)
    : (asUtf8(bytes) ?? iconv.decode(buffer, legacyEncoding(buffer)))
  if (limit) checkLines(decoded, limit)
  const text = withoutEndMarks(decoded)
  if (isBinary(text)) return null
  // A mark may also stand within the text, where two files were joined.
  return text.replace(/\uFEFF+|^ï»¿/g, '').replace(/\r\r\n|\r\n?|[\u0085\u2028]/g, '\n')
}
