import { attributeOf, elementsAt, hasRoot, parseXml, textAt, type XmlElement } from './xml'
import { assemble, type Entry } from './assemble'
import { placeByClock } from './clock-rows'
import { builtInMeaning, stageNamed } from './names'
import { timedEntry } from './scored-events'
import type { ScoringFormat } from './scoring'
import { numberAt, stampAt } from './values'

/** Whatever their types are called, these hold nothing about breathing or sleep. */
const OTHER_FAMILIES = /^(cardiac|limb|ph)$/i

function entryOf(element: XmlElement, place: string): Entry {
  const [type, start, duration] = ['type', 'start', 'duration'].map((name) =>
    attributeOf(element, name),
  )
  return timedEntry(place, type, start, duration)
}

function eventsOf(root: XmlElement): Entry[] {
  return elementsAt(root, 'scoringdata', 'events', 'event').map((event, index) => {
    const entry = entryOf(event, `event ${index + 1}`)
    const isOther = OTHER_FAMILIES.test(attributeOf(event, 'family'))
    return { ...entry, meaning: builtInMeaning(entry.label) ?? (isOther ? 'other' : null) }
  })
}

/** A staging has one list for each set of rules. The first that scores anything is the one in use. */
function stagesOf(root: XmlElement, staging: string): Entry[] {
  const lists = elementsAt(root, 'scoringdata', 'stagingdata', staging)
    .flatMap(({ children }) => children)
    .filter(({ name }) => name !== 'pneumostaging')
    .map((list) =>
      elementsAt(list, 'stage').map((stage, index) => {
        const entry = entryOf(stage, `stage ${index + 1}`)
        return { ...entry, meaning: stageNamed(entry.label) }
      }),
    )
  return lists.find((list) => list.some(({ meaning }) => meaning !== 'unscored')) ?? []
}

export const aliceRml: ScoringFormat = {
  id: 'alice-rml',
  name: 'Philips Alice RML',
  recognises: (text) => hasRoot(text, 'patientstudy'),
  read(text, choices) {
    const root = parseXml(text)
    const sessions = elementsAt(root, 'acquisition', 'sessions', 'session')
    const [first = root] = sessions
    const began = textAt(first, 'recordingstart')
    const stated = began === '' ? {} : stampAt('the recording', 'the start', began)
    const { warnings, ...clock } = placeByClock([], stated, choices)
    const lasted = numberAt('the recording', 'the duration', textAt(first, 'duration') || '0')
    if (sessions.length > 1) {
      warnings.push(
        `It holds ${sessions.length} recordings. All times were counted from the first.`,
      )
    }

    const byScorer = stagesOf(root, 'userstaging')
    const stages = byScorer.length > 0 ? byScorer : stagesOf(root, 'machinestaging')
    if (stages !== byScorer && stages.length > 0) {
      warnings.push("Nobody has staged this night, so the machine's staging was used.")
    }
    // A stage that is not known still ends the one before it.
    const ends = stages.flatMap((stage) =>
      stage.meaning ? [] : [{ ...stage, label: '', meaning: 'unscored' as const }],
    )
    const entries = [...eventsOf(root), ...ends, ...stages]
    return assemble({ ...clock, format: this.id, duration: lasted, entries, warnings }, choices)
  },
}
