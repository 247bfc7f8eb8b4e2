import { elementsAt, textAt, type XmlElement } from './xml'
import type { Entry } from './assemble'
import { numberAt } from './values'

/** Times in seconds from the start of the recording. A mark has no duration. */
export function timedEntry(place: string, label: string, onset: string, duration: string): Entry {
  const start = numberAt(place, 'the start', onset)
  return { place, label, start, end: start + numberAt(place, 'the duration', duration || '0') }
}

/** The list that Profusion writes and the NSRR keeps, with the names under `nameElement`. */
export function scoredEvents(root: XmlElement, nameElement: string): Entry[] {
  return elementsAt(root, 'scoredevents', 'scoredevent').map((event, index) => {
    const label = textAt(event, nameElement)
    const onset = textAt(event, 'start') || (textAt(event, 'clocktime') && '0')
    return timedEntry(`event ${index + 1}`, label, onset, textAt(event, 'duration'))
  })
}
