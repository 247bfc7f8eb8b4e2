export type DecimalMark = '.' | ','

const NUMBER: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?(?:[1-9]\d{0,2}(?:[, '’]\d{3})+(?:\.\d*)?|\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:[1-9]\d{0,2}(?:[. '’]\d{3})+(?:,\d*)?|\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
}

function withMark(text: string, mark: DecimalMark): number | null {
  const plain = text.trim().replace(/\s/g, ' ').replace('−', '-')
  if (!NUMBER[mark].test(plain)) return null
  const value = Number(plain.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.'))
  return Number.isFinite(value) ? value : null
}

/** `mark` decides only a number such as 1,250, which can be read both ways. */
export function parseNumber(text: string, mark?: DecimalMark): number | null {
  const first = mark ?? (text.includes(',') ? ',' : '.')
  return withMark(text, first) ?? withMark(text, first === '.' ? ',' : '.')
}

function ascends(values: readonly string[], mark: DecimalMark): boolean {
  const numbers = values.flatMap((value) => withMark(value, mark) ?? [])
  return numbers.every((number, i) => i === 0 || number >= numbers[i - 1])
}

/** The decimal mark that some numbers show, by their form or else by their order. */
export function decimalMarkOf(values: readonly string[]): DecimalMark | undefined {
  for (const value of values) {
    const [point, comma] = [withMark(value, '.'), withMark(value, ',')]
    if ((point === null) !== (comma === null)) return point === null ? ',' : '.'
  }
  const byPoint = ascends(values, '.')
  if (byPoint === ascends(values, ',')) return undefined
  return byPoint ? '.' : ','
}
