import { stringify } from 'csv-stringify/sync'

export type CsvRow = Record<string, string | number | null>

/** A cell that a spreadsheet would run as a formula gets an apostrophe in front. Numbers stay numbers. */
export function writeCsv(columns: readonly string[], rows: readonly CsvRow[]): string {
  const asText = (text: string): string => (/^[=+\-@\s＝＋－＠']/.test(text) ? `'${text}` : text)
  const csv = stringify([...rows], {
    header: true,
    columns: [...columns],
    cast: { string: asText },
    // A spreadsheet may split at these too.
    quoted_match: /[;\t]/,
  })
  // Excel reads UTF-8 only after a byte-order mark, which trips other readers: so only where needed.
  return /[^\0-~]/.test(csv) ? `\uFEFF${csv}` : csv
}

/** Undoes the apostrophe of `writeCsv`. */
export function cellText(cell: string): string {
  return cell.replace(/^'/, '')
}
