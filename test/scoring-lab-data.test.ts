import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sourceOfBytes } from '../src/core/formats/byte-source'
import { looksLikeEdf } from '../src/core/formats/edf/header'
import { openEdf } from '../src/core/formats/edf/reader'
import { combineScorings } from '../src/core/formats/scoring/combine'
import { scoringOfRecording } from '../src/core/formats/scoring/edf-annotations'
import { isRespiratory } from '../src/core/model/psg'
import { totalDuration } from '../src/core/time/interval'
import { labData, NO_LAB_DATA } from './lab-data'
import { read, startOf } from './scoring-files'

const expected = NO_LAB_DATA ? {} : JSON.parse(readFileSync(labData('expected.json'), 'utf8')).files
const recordingAt = (path) => openEdf(sourceOfBytes(readFileSync(labData(path))))

function scoringAt(path) {
  const bytes = readFileSync(labData(path))
  return looksLikeEdf(bytes) ? scoringOfRecording(recordingAt(path), {}) : read(bytes)
}

function expectTimes(event, { onset_s, duration_s }) {
  expect(event.start).toBeCloseTo(onset_s, 5)
  expect(event.end - event.start).toBeCloseTo(duration_s, 5)
}

describe.skipIf(NO_LAB_DATA)('real exports', () => {
  test.each(Object.keys(expected).filter((path) => expected[path].format !== 'edf'))(
    '%s',
    (path) => {
      const answer = expected[path]
      const scoring = scoringAt(path)
      const { events, stages } = scoring
      expect(scoring.format).toBe(answer.format)
      if ('start' in answer) expect(startOf(scoring)).toBe(answer.start)
      for (const [type, count] of Object.entries(answer.counts ?? {})) {
        expect(events.filter((event) => event.type === type).length, type).toBe(count)
      }
      for (const [name, epochs] of Object.entries(answer.stage_epochs ?? {})) {
        expect(totalDuration(stages.filter(({ stage }) => stage === name)) / 30, name).toBe(epochs)
      }
      const respiratory = events.filter(({ type }) => isRespiratory(type))
      if (answer.first_resp) expectTimes(respiratory[0], answer.first_resp)
      if (answer.last_resp) expectTimes(respiratory.at(-1), answer.last_resp)
      if (answer.first) {
        expect(events).toHaveLength(answer.intervals)
        expect(events[0].label).toBe(answer.first.label)
        expectTimes(events[0], answer.first)
      } else expect(scoring.unknownNames).toEqual([])
    },
  )

  test('one scoring as text and as XML is the XML, on the date of the PSG', () => {
    const files = ['events.txt', 'events.xml'].map((name) => ({
      name,
      scoring: scoringAt(`studies/snore-channel/${name}`),
    }))
    const psg = { name: 'psg.edf', ...recordingAt('studies/snore-channel/psg.edf') }
    expect(combineScorings(files, psg)).toEqual(combineScorings(files.slice(1), psg))
    expect(combineScorings(files.slice(0, 1), psg).warnings).toEqual([])
  })

  test('a Domino scoring moves by the 7 s that its flow starts later', () => {
    const folder = 'respiration/domino-AP05'
    const scoring = scoringAt(`${folder}/Flow Events - 28.05.2024.txt`)
    const psg = { name: 'flow.edf', ...recordingAt(`${folder}/flow.edf`) }
    const night = combineScorings([{ name: 'events', scoring }], psg)
    expect(night.events[0].start).toBeCloseTo(scoring.events[0].start - 7, 6)
  })
})
