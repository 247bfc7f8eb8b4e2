import { FormatError } from '../../errors'
import type { WrittenDate } from '../table/stamps'
import type { DateOrder } from './scoring'

const ORDERS: readonly DateOrder[] = ['day-first', 'month-first']

function spanOf(dates: readonly WrittenDate[], order: DateOrder): number {
  let [first, last] = [Infinity, -Infinity]
  for (const date of dates) {
    first = Math.min(first, date[order] ?? first)
    last = Math.max(last, date[order] ?? last)
  }
  return last - first
}

/**
 * The orders that a night's dates allow, the likelier first. `otherDates` come from the same
 * computer but not from the night, like the day of the scoring.
 */
export function possibleOrders(
  dates: readonly WrittenDate[],
  otherDates: readonly WrittenDate[],
  chosen: DateOrder | undefined,
): readonly DateOrder[] {
  const fitting = (some: readonly WrittenDate[]): DateOrder[] =>
    ORDERS.filter((order) => some.every((date) => date[order] !== null))
  const orders = fitting(dates)
  if (orders.length === 0) {
    throw new FormatError(
      'some of its dates have the day first and others the month. Export the scoring again.',
    )
  }
  if (orders.length === 1 || dates.length === 0) return orders.slice(0, 1)
  // In the wrong order, midnight seems to last a month.
  const [dayFirst, monthFirst] = ORDERS.map((order) => spanOf(dates, order))
  if (dayFirst !== monthFirst) return [dayFirst < monthFirst ? 'day-first' : 'month-first']
  if (chosen) return [chosen]
  const hinted = fitting(otherDates)
  return hinted.length === 1 ? hinted : orders
}
