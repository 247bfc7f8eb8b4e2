import { EVENT_NAMES } from '../model/psg'
import { clockAt } from '../night/clock'
import { clockText, nightClock } from '../night/night-clock'
import { duration } from '../time/interval'
import { formatStart } from '../time/wall-clock'
import { firstPage } from './first-page'
import { Markup, markup } from './markup'
import type { Report } from './report'
import { secondPage } from './second-page'
import { REPORT_STYLE } from './style'

const TITLE = 'Sleep sound report'

const OUTCOMES = { found: 'Found', missed: 'Missed', unjudged: 'Not audible', added: 'Added' }

function sheet({ study, version }: Report, number: number, contents: Markup): Markup {
  const start = clockAt(study, 0)
  return markup`<section class="sheet" aria-label="Page ${number}">
<header>${number === 1 ? markup`<h1>${TITLE}</h1>` : markup`<span class="title">${TITLE}</span>`}${study.synthetic && markup`<span class="synthetic">Synthetic night: no patient</span>`}
<span class="patient">${study.patient}</span>${start && markup`<span>${formatStart(start).slice(0, -3)}</span>`}</header>
${contents}
<footer><span>Acoustic estimates for research, and not a diagnosis. Stertor ${version}, night ${study.id}.</span><span>Page ${number} of 2</span></footer>
</section>`
}

/** Too long for paper, so only on screen. */
function eventList({ study, figures: { comparison } }: Report): Markup | null {
  const clock = nightClock(study)
  const rows = comparison
    ?.filter(({ type }) => type !== 'hypopnea')
    .map(
      (event) =>
        markup`<tr><th>${clockText(clock, event.start)}</th><td>${Math.round(duration(event))} s</td><td>${event.type ? EVENT_NAMES[event.type] : '–'}</td><td>${OUTCOMES[event.outcome]}</td></tr>`,
    )
  if (!rows?.length) return null
  return markup`<details class="events"><summary>The apneas, event by event</summary>
<table><thead><tr><th>Start</th><th>Length</th><th>Scored as</th><th>By the sound</th></tr></thead><tbody>${rows}</tbody></table></details>`
}

/** To go with `REPORT_STYLE`. */
export function reportBody(report: Report): string {
  return markup`<div class="report">${sheet(report, 1, firstPage(report))}${sheet(report, 2, secondPage(report))}${eventList(report)}</div>`
    .text
}

/** One page that needs no other file, and can fetch none. */
export function reportDocument(report: Report): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; font-src data:">
<title>${TITLE}: ${report.study.patient}</title>
<style>body { margin: 0; } @media screen { body { padding: 16px; background: #e6eaee; } }${new Markup(REPORT_STYLE)}</style>
</head><body><main>${new Markup(reportBody(report))}</main></body></html>
`.text
}
