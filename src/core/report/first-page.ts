import { EVENT_NAMES, EVENT_TYPES, isApnea, type EventType } from '../model/psg'
import { clockAt } from '../night/clock'
import { SEVERITY_NAMES } from '../severity/classes'
import { formatDuration } from '../time/wall-clock'
import { counted } from '../words'
import type { ComparedEvent } from './comparison'
import type { Judged, NightFigures, Rate } from './figures'
import { glancePlot } from './glance-plot'
import { markup, type Content, type Markup } from './markup'
import type { Report } from './report'
import { trustPoints } from './trust'
import { index, percent, unbroken, whole } from './wording'

function tile(name: string, value: Content, basis: Content): Markup {
  return markup`<div class="tile"><h3>${name}</h3><p class="value">${value}</p><p>${basis}</p></div>`
}

function judgedTile<T>(
  name: string,
  { value, reason }: Judged<T>,
  show: (value: T) => [Content, Content],
): Markup {
  return value === null
    ? tile(name, markup`<span class="none">No figure</span>`, reason)
    : tile(name, ...show(value))
}

function tiles({
  apneas,
  postApneaSounds,
  snoring,
  psg,
  timeBase,
  judgedSeconds,
}: NightFigures): Markup {
  const judged = `${unbroken(formatDuration(judgedSeconds))} ${timeBase === 'sleep' ? 'of sleep ' : ''}that could be judged`
  const rate =
    (what: string) =>
    ({ perHour, count }: Rate): [Content, Content] => [
      markup`${index(perHour)}<small> per hour</small>`,
      `${counted(count, what)} in ${judged}`,
    ]
  return markup`<div class="tiles">
${judgedTile('Acoustic apneas', apneas, rate('apnea'))}
${judgedTile('Post-apnea index', postApneaSounds, rate('post-apnea sound'))}
${judgedTile('Snoring', snoring, ({ share, count, seconds }) => [markup`${percent(share)}<small> of ${timeBase === 'sleep' ? 'sleep' : 'the night'}</small>`, `${counted(count, 'snore')} in ${unbroken(formatDuration(seconds))} of ${timeBase}`])}
${psg && tile('The PSG’s AHI', markup`${index(psg.perHour)}<small> ${SEVERITY_NAMES[psg.severity]}</small>`, `Scored apneas and hypopneas per hour of ${psg.of}, over the whole PSG`)}
</div>`
}

function summary(report: Report): Markup {
  const cautions = trustPoints(report).flatMap(({ caution }) => caution || [])
  if (report.figures.apneas.value === null) {
    return markup`<p class="box stop"><strong>This sound cannot show whether the patient has apneas.</strong> ${report.figures.apneas.reason} That no figure is given does not mean that the night was normal.</p>`
  }
  return markup`<p class="aside">Sound finds pauses, and most hypopneas make none. So these rates are no AHI, and a low one does not rule out sleep apnea.</p>
${cautions.length > 0 && markup`<p class="box"><strong>Read with care:</strong> ${cautions.join('; ')}. See the second page.</p>`}`
}

function comparison(events: readonly ComparedEvent[]): Markup {
  const count = (holds: (type: EventType) => boolean, outcome?: ComparedEvent['outcome']): number =>
    events.filter(
      (event) =>
        event.type !== null && holds(event.type) && (outcome ?? event.outcome) === event.outcome,
    ).length
  const row = (name: string, holds: (type: EventType) => boolean): Markup => {
    const [found, missed] = [count(holds, 'found'), count(holds, 'missed')]
    return markup`<tr><th>${name}</th>${[count(holds), found, missed, count(holds, 'unjudged')].map((value) => markup`<td>${whole(value)}</td>`)}<td>${found + missed > 0 ? percent(found / (found + missed)) : '–'}</td></tr>`
  }
  const types = EVENT_TYPES.filter(
    (type) => isApnea(type) && events.some((event) => event.type === type),
  )
  const added = events.filter(({ outcome }) => outcome === 'added').length
  const isHypopnea = (type: EventType): boolean => type === 'hypopnea'
  return markup`<h2>The sound against the scoring</h2>
<table><thead><tr><th>Scored as</th><th>Events</th><th>Found</th><th>Missed</th><th>Not audible</th><th>Found, of the audible</th></tr></thead>
<tbody>${types.length > 1 && types.map((wanted) => row(EVENT_NAMES[wanted], (type) => type === wanted))}</tbody>
<tfoot>${row(types.length === 1 ? EVENT_NAMES[types[0]] : 'All apneas', isApnea)}</tfoot></table>
<p>The sound <strong>added ${counted(added, 'apnea')}</strong> that the scoring does not have. It heard a pause in ${whole(count(isHypopnea, 'found'))} of ${counted(count(isHypopnea), 'scored hypopnea')}. Only the part of the PSG that the sound covers is compared.</p>`
}

export function firstPage(report: Report): Markup {
  const { figures, study } = report
  return markup`${tiles(figures)}${summary(report)}
<h2>The night at a glance</h2>${glancePlot(report)}
<p class="aside">Loudness is over the quiet room, and relative: the microphone is not calibrated. Snoring is the share of the time that snores fill.${clockAt(study, 0) === null && ' The recording has no clock time, so times count from its start.'}${study.sync?.status === 'uncertain' && ' The PSG is left out, since its sync with the sound is uncertain.'}</p>
${figures.comparison && comparison(figures.comparison)}`
}
