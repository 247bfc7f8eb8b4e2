import { stringify } from 'csv-stringify/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitRecords } from './records'

test('reads what csv-stringify writes, in rows of any width, with the line of each', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a" ,;\t\n') })
  const table = fc.array(fc.array(cell, { minLength: 1 }), { minLength: 1 })
  const property = fc.property(table, fc.constantFrom(...',;\t'), (rows, delimiter) => {
    const text = stringify(rows, { delimiter, eof: false })
    const lineOf = (i) => rows.slice(0, i).flat().join().split('\n').length + i
    expect(splitRecords(text, delimiter)).toEqual(
      rows.map((cells, i) => ({ line: lineOf(i), cells })),
    )
  })
  fc.assert(property)
})

test.each([
  ['5" tube,a', ['5" tube', 'a']],
  ['"loud" snore,a', ['"loud" snore', 'a']],
  ['a, "b,c" ,', ['a', 'b,c', '']],
  ['a,"b\nc', undefined],
])('reads the typed row %j', (text, cells) => {
  expect(splitRecords(text, ',')?.[0].cells).toEqual(cells)
})
