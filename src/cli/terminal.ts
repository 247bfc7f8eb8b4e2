import { formatTimeLeft, type Progress } from '../core/time/time-left'
import { watchedJob, type Job } from '../library/job'

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
const BAR_WIDTH = 24
const CLEAR_LINE = '\r\x1b[K'

/** Text from a file must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ')
}

/** JSON itself escapes only the controls below the space. */
function printableJson(document: unknown): string {
  return JSON.stringify(document).replace(
    /[\x7f-\x9f]/g,
    (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`,
  )
}

function drawProgress({ step, share, secondsLeft }: Progress): void {
  const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')
  const line = `${bar} ${Math.floor(share * 100)}%  ${step}  ${formatTimeLeft(secondsLeft)}`
  process.stderr.write(CLEAR_LINE + line.slice(0, process.stderr.columns - 1))
}

/** Ctrl+C lets the work clear up after itself. A second one ends the program at once. */
export async function asJob<T>(work: (job: Job) => Promise<T>): Promise<T> {
  const controller = new AbortController()
  const cancel = (): void => controller.abort()
  for (const signal of STOP_SIGNALS) process.once(signal, cancel)
  const onTerminal = process.stderr.isTTY
  try {
    return await work(watchedJob(controller.signal, onTerminal ? drawProgress : () => {}))
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, cancel)
    if (onTerminal) process.stderr.write(CLEAR_LINE)
  }
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(printable(`Warning: ${warning}`))
}

/** One JSON document, or else the summary for a person. */
export function print(
  options: { json?: boolean },
  document: unknown,
  summary: () => string[],
): void {
  console.log(options.json ? printableJson(document) : printable(summary().join('\n')))
}

export function alignColumns(rows: readonly string[][]): string[] {
  const widthOf = (column: number): number =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0)
  const widths = (rows.at(0) ?? []).map((_, column) => widthOf(column))
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  )
}
