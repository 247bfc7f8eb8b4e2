import { exactSeconds, type Mark } from './marks'

export function writeAudacity(marks: readonly Mark[]): string {
  return marks
    .map(
      ({ start, end, text }) =>
        `${exactSeconds(start)}\t${exactSeconds(end)}\t${text.replace(/\p{Cc}/gu, ' ')}\n`,
    )
    .join('')
}
