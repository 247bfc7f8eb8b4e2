export const SEVERITIES = ['normal', 'mild', 'moderate', 'severe'] as const
export type Severity = (typeof SEVERITIES)[number]

export const SEVERITY_NAMES: Record<Severity, string> = {
  normal: 'Normal',
  mild: 'Mild',
  moderate: 'Moderate',
  severe: 'Severe',
}

/** The AHI at which each class begins. */
export const LEAST_AHI: Record<Severity, number> = { normal: 0, mild: 5, moderate: 15, severe: 30 }

export function severityOfAhi(perHour: number): Severity {
  return SEVERITIES.findLast((severity) => perHour >= LEAST_AHI[severity]) ?? 'normal'
}

/** The two-class screen: sleep apnea of any degree, against none. */
export function screensPositive(severity: Severity): boolean {
  return severity !== 'normal'
}

export function bySeverity<T>(valueOf: (severity: Severity) => T): Record<Severity, T> {
  const entries = SEVERITIES.map((severity) => [severity, valueOf(severity)])
  return Object.fromEntries(entries) as Record<Severity, T>
}
