import iconv from 'iconv-lite'
import { expect, test } from 'vitest'
import { decodeText } from './decode-text'

const among = (words) => `${'22:00:00;30;N2\n'.repeat(50)}22:30:00;12;${words}`

test.each([
  ['windows-1252', 'Éveil, Hypopnée, Entsättigung'],
  ['windows-1252', 'apnea non classificà'],
  ['windows-1254', 'Uyanık, Başlangıç, HİPOPNE'],
  ['macintosh', 'Éveil, Hypopnée, Désat'],
  ['cp850', 'Entsättigung, Rücken, Hypopnée'],
  ['windows-1251', 'Обструктивное апноэ, центральное апноэ, бодрствование'],
  ['utf-8', 'Başlangıç 睡眠'],
  ['utf-16le', 'Éveil'],
  ['utf-16be', 'Éveil'],
])('recognises %s', (encoding, words) => {
  expect(decodeText(iconv.encode(among(words), encoding))).toBe(among(words))
})

test.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'])('drops the mark of %s', (encoding) => {
  expect(decodeText(iconv.encode('睡眠', encoding, { addBOM: true }))).toBe('睡眠')
})

test("follows an XML file's declaration, unless it was saved again as UTF-8", () => {
  const text = '<?xml version="1.0" encoding="ISO-8859-2"?><a>Łódź</a>'
  expect(decodeText(iconv.encode(text, 'iso-8859-2'))).toBe(text)
  expect(decodeText(Buffer.from(text))).toBe(text)
})

test('one stray byte does not spoil UTF-8', () => {
  expect(decodeText(Buffer.concat([Buffer.from([0xe9]), Buffer.from(' Éveil Désat')]))).toBe(
    '\uFFFD Éveil Désat',
  )
})

test('makes all line ends alike, and drops Ctrl-Z', () => {
  expect(decodeText(Buffer.from('a\r\nb\rc\r\r\nd\n\x1a'))).toBe('a\nb\nc\nd\n')
})

test('gives null for what is not text', () => {
  expect(decodeText(Uint8Array.from({ length: 1000 }, (_, i) => (i * 37) % 256))).toBeNull()
})
