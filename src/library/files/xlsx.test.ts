import { expect, test } from 'vitest'
import { eventsOf, read, sheetRows, startOf, xlsx } from '../../../test/scoring-files'

const HEADER = sheetRows([['Start', 'Note', 'Duration', 'Event']])
const PARTS = {
  'xl/sharedStrings.xml': '<sst><si><r><t>Central </t></r><r><t>Apnea</t></r></si></sst>',
  'xl/styles.xml':
    '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0 &quot;s&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="21"/><xf numFmtId="164"/></cellXfs></styleSheet>',
}
const rowAt = (days, style) =>
  `<row r="5"><c r="A5" s="${style}"><v>${days}</v></c><c r="C5" s="3"><v>12.125</v></c><c r="D5" t="s"><v>0</v></c></row>`
const LATE = 86_395 / 86_400

test.each([
  ['a date with the seconds that it hides', rowAt(45_442 + LATE, 1), {}, '2024-05-30T23:59:55'],
  [
    'the calendar of 1904',
    rowAt(43_980 + LATE, 1),
    { 'xl/workbook.xml': '<workbook><workbookPr date1904="1"/></workbook>' },
    '2024-05-30T23:59:55',
  ],
  ['a time of day', rowAt(LATE, 2), {}, null],
])('reads %s', (_, row, parts, start) => {
  const scoring = read(xlsx([HEADER + row], { ...PARTS, ...parts }))
  expect([startOf(scoring), scoring.start.timeOfDay]).toEqual([start, 86_395])
  expect(eventsOf(scoring)).toEqual([['central_apnea', 0, 12.125]])
})

test('passes over a cover sheet, and warns of a second scoring', () => {
  const sheet = HEADER + sheetRows([[5, '', 10, 'Apnea']])
  const scoring = read(xlsx([sheetRows([['Sleep lab']]), sheet, sheet]))
  expect(eventsOf(scoring)).toEqual([['apnea', 5, 15]])
  expect(scoring.warnings).toEqual([expect.stringContaining('2 sheets')])
})

test("names a fault by the sheet's own row", () => {
  expect(() => read(xlsx([HEADER + rowAt(5e7, 0)], PARTS))).toThrow(/^line 5 /)
})

test('refuses a workbook that is cut short', () => {
  expect(() => read(xlsx([HEADER]).subarray(0, 150))).toThrow(/damaged/)
})
