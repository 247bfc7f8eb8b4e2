const UNITS = ['kB', 'MB', 'GB', 'TB']

/** `921 MB`, `1.3 GB`: in powers of 1,000, as drives are sold. */
export function formatBytes(bytes: number): string {
  let [value, unit] = [bytes / 1000, 0]
  for (; value >= 999.5 && unit < UNITS.length - 1; unit++) value /= 1000
  return `${value.toFixed(unit > 0 && value < 9.95 ? 1 : 0)} ${UNITS[unit]}`
}
