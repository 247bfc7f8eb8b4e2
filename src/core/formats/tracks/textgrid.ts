import type { Interval } from '../../time/interval'
import { exactSeconds, type Mark } from './marks'

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`
}

function limits({ start, end }: Interval): string[] {
  return [`xmin = ${exactSeconds(start)}`, `xmax = ${exactSeconds(end)}`]
}

function indented(lines: string[]): string[] {
  return lines.map((line) => `    ${line}`)
}

/** A tier's intervals leave no hole and never overlap, so overlapping marks go on further tiers. */
function tiersOf(marks: readonly Mark[], span: Interval): Mark[][] {
  const tiers: Mark[][] = [[]]
  const endOf = (tier: Mark[]): number => tier.at(-1)?.end ?? span.start
  const fillUntil = (tier: Mark[], time: number): void => {
    if (exactSeconds(endOf(tier)) !== exactSeconds(time))
      tier.push({ start: endOf(tier), end: time, text: '' })
  }
  for (const mark of marks) {
    if (tiers.every((tier) => endOf(tier) > mark.start)) tiers.push([])
    const [tier] = tiers.filter((candidate) => endOf(candidate) <= mark.start)
    fillUntil(tier, mark.start)
    tier.push(mark)
  }
  for (const tier of tiers) fillUntil(tier, span.end)
  return tiers
}

/** Praat's long text form. The marks are in order, and lie inside `span`. */
export function writeTextGrid(marks: readonly Mark[], span: Interval): string {
  const tiers = tiersOf(marks, span)
  const items = tiers.flatMap((tier, i) => [
    `item [${i + 1}]:`,
    ...indented([
      'class = "IntervalTier"',
      `name = ${quoted(i === 0 ? 'episodes' : `episodes ${i + 1}`)}`,
      ...limits(span),
      `intervals: size = ${tier.length}`,
      ...tier.flatMap((mark, j) => [
        `intervals [${j + 1}]:`,
        ...indented([...limits(mark), `text = ${quoted(mark.text)}`]),
      ]),
    ]),
  ])
  const header = [
    'File type = "ooTextFile"',
    'Object class = "TextGrid"',
    '',
    ...limits(span),
    'tiers? <exists>',
    `size = ${tiers.length}`,
    'item []:',
  ]
  return `${[...header, ...indented(items)].join('\n')}\n`
}
