import { calendarDate, type StartClock } from '../../time/wall-clock'
import { fold } from '../fold'
import { parseDate } from '../table/stamps'
import { elementsAt, hasRoot, parseXml, textAt } from './xml'
import { assemble, type Entry } from './assemble'
import { builtInMeaning, stageNamed } from './names'
import { scoredEvents } from './scored-events'
import type { ScoringFormat } from './scoring'
import { CODES_WITH_REM_5, stageOfCode } from './stages'
import { stampAt } from './values'

function isRecordingStart({ label }: Entry): boolean {
  return fold(label).startsWith('recording start time')
}

/** `00.00.00 22.18.30`. The date is withheld as zeros or as EDF's 01.01.85, or left out. */
function startOf(clockTime: string): StartClock {
  const [, day = '', time = clockTime] = /^(\S+)\s+(\d.*)$/.exec(clockTime) ?? []
  const { timeOfDay, date: inStamp } = stampAt('the recording', 'the start', time)
  const date = (parseDate(day) ?? inStamp)?.['day-first'] ?? null
  return { timeOfDay, date: date === calendarDate(1985, 1, 1) ? null : date, swappedDate: null }
}

/** A concept is the NSRR's name and then the lab's own: `Hypopnea|Hypopnea`, `REM sleep|5`. */
function withMeaning(entry: Entry): Entry {
  const [concept, original = ''] = entry.label.split('|').map((part) => part.trim())
  const byCode = stageOfCode(original, CODES_WITH_REM_5)
  const meaning = byCode ? (stageNamed(concept) ?? byCode) : builtInMeaning(concept)
  return { ...entry, meaning }
}

export const nsrrXml: ScoringFormat = {
  id: 'nsrr-xml',
  name: 'NSRR XML',
  recognises: (text) => hasRoot(text, 'psgannotation'),
  read(text, choices) {
    const root = parseXml(text)
    const listed = scoredEvents(root, 'eventconcept')
    const first = elementsAt(root, 'scoredevents', 'scoredevent')[
      listed.findIndex(isRecordingStart)
    ]
    const clockTime = first ? textAt(first, 'clocktime') : ''
    return assemble(
      {
        format: this.id,
        start: clockTime === '' ? null : startOf(clockTime),
        duration: listed.find(isRecordingStart)?.end,
        entries: listed.filter((entry) => !isRecordingStart(entry)).map(withMeaning),
      },
      choices,
    )
  },
}
