import { elementsAt, hasRoot, parseXml, textAt } from './xml'
import { assemble } from './assemble'
import { scoredEvents } from './scored-events'
import type { ScoringFormat } from './scoring'
import { CODES_WITH_REM_5, EPOCH_SECONDS, epochEntry } from './stages'
import { epochSecondsAt } from './values'

export const profusionXml: ScoringFormat = {
  id: 'profusion-xml',
  name: 'Compumedics Profusion XML',
  recognises: (text) => hasRoot(text, 'cmpstudyconfig'),
  read(text, choices) {
    const root = parseXml(text)
    const seconds = epochSecondsAt('its header', textAt(root, 'epochlength') || `${EPOCH_SECONDS}`)
    const epochs = elementsAt(root, 'sleepstages', 'sleepstage').map((stage, index) => ({
      ...epochEntry(`epoch ${index + 1}`, stage.text.trim(), CODES_WITH_REM_5),
      start: index * seconds,
      end: (index + 1) * seconds,
    }))
    return assemble(
      { format: this.id, entries: [...scoredEvents(root, 'name'), ...epochs] },
      choices,
    )
  },
}
