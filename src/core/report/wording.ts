import { severityOfAhi } from '../severity/classes'

/** Never 0% for some, nor 100% for not quite all. */
export function percent(share: number): string {
  if (share > 0 && share < 0.005) return 'under 1%'
  return `${share < 1 ? Math.min(99, Math.round(100 * share)) : 100}%`
}

export function whole(count: number): string {
  return Math.round(count).toLocaleString('en')
}

/** 14.96 must not print as 15.0 beside the class “Mild”. */
export function index(perHour: number): string {
  const rounded = Math.round(10 * perHour) / 10
  return (severityOfAhi(rounded) === severityOfAhi(perHour) ? rounded : rounded - 0.1).toFixed(1)
}

/** On one line. */
export function unbroken(text: string): string {
  return text.replaceAll(' ', '\u00a0')
}
