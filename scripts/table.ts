export type Row = (string | number)[]

/** Rounded the unflattering way, so that a miss never prints as a pass. */
export function figure(value: number, better: 'high' | 'low', unit = ''): string {
  if (Number.isNaN(value)) return '–'
  const thousandths = Number((value * 1000).toFixed(6))
  return ((better === 'high' ? Math.floor : Math.ceil)(thousandths) / 1000).toFixed(3) + unit
}

/** In Markdown, with its columns lined up, so that it reads in a terminal and pastes into the docs. */
export function printTable(headings: Row, rows: Row[]): void {
  const widths = headings.map((_, i) =>
    Math.max(3, ...[headings, ...rows].map((row) => String(row[i]).length)),
  )
  const rule = widths.map((width) => '-'.repeat(width))
  for (const row of [headings, rule, ...rows]) {
    console.log(`| ${row.map((cell, i) => String(cell).padEnd(widths[i])).join(' | ')} |`)
  }
}
