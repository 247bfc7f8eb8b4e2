import { elementsAt, hasRoot, parseXml, textAt } from './xml'
import { assemble } from './assemble'
import { placeByClock } from './clock-rows'
import type { ScoringFormat } from './scoring'
import { stampAt } from './values'

export const remlogicXml: ScoringFormat = {
  id: 'remlogic-xml',
  name: 'RemLogic XML',
  recognises: (text) => hasRoot(text, 'eventexport'),
  read(text, choices) {
    const rows = elementsAt(parseXml(text), 'events', 'event').map((event, index) => {
      const place = `event ${index + 1}`
      const stop = textAt(event, 'stoptime')
      return {
        place,
        label: textAt(event, 'type'),
        start: stampAt(place, 'the start', textAt(event, 'starttime')),
        until: stop === '' ? 0 : stampAt(place, 'the end', stop),
      }
    })
    return assemble({ format: this.id, ...placeByClock(rows, {}, choices) }, choices)
  },
}
