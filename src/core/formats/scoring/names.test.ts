import { expect, test } from 'vitest'
import { eventsOf, lines, read, stagesOf } from '../../../../test/scoring-files'
import { SOUND_CLASSES } from '../../model/classes'
import { builtInMeaning } from './names'

const NAMES = {
  obstructive_apnea:
    'APNEA-OBSTRUCTIVE|ObstructiveApnea|Obstructive apnoea|Obstruktive Apnoe|A. Obstructive|Apnea ostruttiva|Apnea obstructiva|Obstrüktif Apne|TIKAYICI APNE|OA',
  central_apnea: 'Central Apnea|Zentrale Apnoe|Apnée centrale|Apnea centrale|Santral apne|APNEA-C',
  mixed_apnea: 'Mixed Apnea|Gemischte Apnoe|A. Mixte|Apnea mista|Apnea mixta|Mikst apne',
  apnea: 'Apnea|Apnoe|Apnée|Apne|Unclassified apnea',
  hypopnea:
    'hypopnea|Central Hypopnea|Hypopnoe|Hypopnée|Ipopnea|Hipopnea|HİPOPNE|HYP-M|H. Obstructive|Hypopnea with arousal',
  desaturation: 'SpO2 desaturation|Entsättigung|Désat|Desaturazione|Desaturación|Desatürasyon',
  arousal: 'Arousal ()|AROUSAL-APNEA|Weckreaktion|Micro-éveil|Microrisveglio|Microdespertar|Uyanma',
  snore: 'SNORE-SINGLE|Schnarchen|Ronflement|Russamento irreg.|Ronquido|Horlama',
  other: 'SpO2 artifact|Desaturation artefact|RERA|MCAP-A1|No apnea|Supine|Body event|Lights off',
  W: 'W|SLEEP-S0|Sleep stage W|Wach|Éveil|Veglia|Vigilia|Uyanık',
  N1: 'N1|NonREM1|Stage 1 sleep|Stadium 1|Stade 1|Stadio 1|Fase 1|Evre 1',
  N2: 'SLEEP-S2|NREM 2|Stage2|Stade II',
  N3: 'N3|SLEEP-S4|Sleep stage 4|Tiefschlaf',
  REM: 'R|SLEEP-REM|REM-Schlaf|Sommeil paradoxal|Sonno REM|Sueño MOR|REM uykusu',
  unscored: 'Sleep stage ?|SLEEP-MT|NotScored',
}

test.each(Object.entries(NAMES))('knows the names of %s', (meaning, names) => {
  for (const name of names.split('|')) expect(builtInMeaning(name), name).toBe(meaning)
})

test('a bare digit is no stage', () => {
  expect(['0', '1', '4'].map(builtInMeaning)).toEqual([null, null, null])
})

test("Stertor's own classes are no apneas or hypopneas, but for the plain word", () => {
  for (const { id, name } of SOUND_CLASSES) {
    for (const text of [id, name, `${id} (proposal)`, `${id} (unsure)`]) {
      const plain = text.toLowerCase() === 'hypopnea' ? 'hypopnea' : 'other'
      expect(builtInMeaning(text), text).toBe(id === 'snore' ? 'snore' : plain)
    }
  }
})

test('an unknown name is kept and listed, and the user can map any name', () => {
  const file = lines(
    'Start,Duration,Event',
    '0,30,Döse',
    '5,12,X-7',
    '25,10,Apnea',
    '40,1,constructor',
  )
  expect(read(file).unknownNames).toEqual(['Döse', 'X-7', 'constructor'])
  expect(read(file).events[1]).toEqual({ type: 'other', start: 5, end: 17, label: 'X-7' })

  const mapped = read(file, { names: { dose: 'N1', 'x 7': 'hypopnea', apnea: 'central_apnea' } })
  expect(mapped.unknownNames).toEqual(['constructor'])
  expect(stagesOf(mapped)).toEqual([['N1', 0, 30]])
  expect(eventsOf(mapped).map(([type]) => type)).toEqual(['hypopnea', 'central_apnea', 'other'])
})
