import { clockText, nightClock } from '../night/night-clock'
import { SEVERITY_NAMES } from '../severity/classes'
import type { SeverityEstimate, Share } from '../severity/types'
import { SECONDS_PER_HOUR, formatDuration } from '../time/wall-clock'
import { counted } from '../words'
import { markup, type Markup } from './markup'
import type { Report } from './report'
import { MAX_SEPARATION_SECONDS, type SnoreStatistics, type Spread } from './snoring'
import { trustPoints } from './trust'
import { percent, whole } from './wording'

function spread(values: Spread | null, decimals: number): Markup {
  return markup`<td>${values ? markup`${values.mean.toFixed(decimals)} <span class="aside">± ${values.deviation.toFixed(decimals)}</span>` : '–'}</td>`
}

function snoringRow(
  name: string,
  { seconds, count, share, durationSeconds, separationSeconds, levelDb }: SnoreStatistics,
): Markup {
  return markup`<tr><th>${name}</th><td>${formatDuration(seconds)}</td><td>${whole(count)}</td><td>${whole((count / seconds) * SECONDS_PER_HOUR)}</td><td>${percent(share)}</td>${spread(durationSeconds, 2)}${spread(separationSeconds, 1)}${spread(levelDb, 0)}</tr>`
}

function snoring({ figures, study }: Report): Markup {
  const { value, reason } = figures.snoring
  if (!value) return markup`<p>No figures. ${reason}</p>`
  const clock = nightClock(study)
  const minute = (time: number): string => clockText(clock, time).slice(0, 5)
  return markup`<table><thead><tr><th>When</th><th>${figures.timeBase === 'sleep' ? 'Sleep' : 'Recorded'}</th><th>Snores</th><th>Per hour</th><th>Share</th><th>Duration, s</th><th>Separation, s</th><th>Power, dB</th></tr></thead>
<tbody>${value.byHour.length > 1 && value.byHour.map((hour) => snoringRow(`${minute(hour.start)}–${minute(hour.end)}`, hour))}</tbody>
<tbody>${value.byStage.map((row) => snoringRow(`Stage ${row.stage}`, row))}</tbody>
<tfoot>${snoringRow('Whole night', value)}</tfoot></table>
<p class="aside">Mean ± standard deviation. Separation is the wait from one snore to the next, up to ${MAX_SEPARATION_SECONDS} s. Power is over the quiet room, and cannot be compared between recordings.</p>`
}

function withInterval({ value, interval: [low, high] }: Share): string {
  return `${percent(value)} (${Math.round(100 * low)} to ${Math.round(100 * high)}%)`
}

function severity({ severity: estimate, reason, notes, model }: SeverityEstimate): Markup {
  const { accuracy, screen } = model.scores
  return markup`<h2>Severity, estimated from the sound</h2>
<p>${estimate ? markup`<strong class="estimate">${SEVERITY_NAMES[estimate]}.</strong>` : markup`<strong>No estimate.</strong> ${reason}`} ${notes.join(' ')}</p>
<p class="aside">The model learnt from ${counted(model.nights, model.kind === 'synthetic' ? 'synthetic night' : 'night')} of this library. On patients whom it had not heard, it gave the right one of four classes in ${withInterval(accuracy)}. For an AHI of 5 or more, its sensitivity was ${withInterval(screen.sensitivity)} and its specificity ${withInterval(screen.specificity)}. In brackets, 95% intervals.</p>`
}

export function secondPage(report: Report): Markup {
  return markup`<h2>Snoring</h2>${snoring(report)}
${report.severity && severity(report.severity)}${report.severityFault && markup`<p class="box">${report.severityFault}</p>`}
<h2>How far to trust it</h2>
<table class="trust"><tbody>${trustPoints(report).map(({ name, finding, caution }) => markup`<tr><th>${name}</th><td>${caution && markup`<b class="care">Care</b> `}${finding}</td></tr>`)}</tbody></table>
<p class="box plain"><strong>This is not a diagnosis.</strong> Stertor is a research tool, and these are acoustic estimates whose accuracy on patients has not been established. An acoustic apnea is breathing that was audible, stopped for 10 s or more, and resumed. Sound cannot tell obstructive from central apneas, nor the patient from a partner.</p>`
}
