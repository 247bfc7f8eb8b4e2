import { describe, expect, test } from 'vitest'
import { indexOfMax } from '../dsp/statistics'
import { LOUDNESS_RATE_HZ } from '../model/sound-analysis'
import { nightContext } from './context'
import { withoutFalseAlarms } from './false-alarms'
import { contextValue } from './feature-names'

/** Sounds of 1 s, each `[start, dB]`, over noise at −60 dB. */
function nightOf(sounds, { gaps = [], apneas = [], gainDb = 0 } = {}) {
  const loudnessDb = new Float32Array(100 * LOUDNESS_RATE_HZ).fill(gainDb - 60)
  for (const [start, db] of sounds) {
    loudnessDb.fill(gainDb + db, start * LOUDNESS_RATE_HZ, (start + 1) * LOUDNESS_RATE_HZ)
  }
  const episodes = sounds.map(([start]) => ({ start, end: start + 1 }))
  return { episodes, rows: nightContext(episodes, { loudnessDb, gaps, apneas }) }
}

const SOUNDS = [
  [2, -30],
  [6, -30],
  [20, -50],
  [27, -28],
  [31, -30],
]

const column = ({ rows }, name) => rows.map((row) => contextValue(row, name))

test('a silence ends at any sound, and a lull only at one that is about as loud', () => {
  const night = nightOf(SOUNDS, { apneas: [{ start: 7, end: 27 }] })
  expect(column(night, 'silence_before_s')).toEqual([2, 3, 13, 6, 3])
  expect(column(night, 'silence_after_s')).toEqual([3, 13, 6, 3, 68])
  expect(column(night, 'lull_before_s')).toEqual([2, 3, 13, 20, 3])
  expect(column(night, 'snr_db')).toEqual([30, 30, 10, 32, 30])
  expect(column(night, 'over_neighbours_db')).toEqual([0, 0, -20, 2, 0])
  expect(column(night, 'inside_heard_apnea')).toEqual([0, 0, 1, 0, 0])
  expect(column(night, 'since_heard_apnea_s').slice(3)).toEqual([0, 4])
})

test('a gap in the recording is no silence', () => {
  const night = nightOf(SOUNDS, { gaps: [{ start: 8, end: 18 }] })
  expect(column(night, 'silence_before_s')[2]).toBe(2)
  expect(column(night, 'silence_after_s')[1]).toBe(1)
})

test('the recorder’s gain changes nothing, and a lone episode has finite context', () => {
  expect(nightOf(SOUNDS, { gainDb: 17 }).rows).toEqual(nightOf(SOUNDS).rows)
  const empty = { loudnessDb: new Float32Array(0), gaps: [], apneas: [] }
  expect(nightContext([{ start: 0, end: 1 }], empty)[0].every(Number.isFinite)).toBe(true)
})

describe('the false-alarm rule', () => {
  const CLASSES = ['snore', 'intra_apnea', 'post_apnea']
  const SHARES = { s: [0.8, 0.1, 0.1], i: [0.1, 0.8, 0.1], p: [0.3, 0.1, 0.6] }

  function ruled(starts, letters, missing = -1) {
    const { episodes, rows } = nightOf(starts.map((start) => [start, -30]))
    const kept = [...starts.keys()].filter((i) => i !== missing)
    const sounds = kept.map((i) => ({ interval: episodes[i], features: { context: rows[i] } }))
    const shares = kept.map((i) => SHARES[letters[i]])
    return withoutFalseAlarms(sounds, shares, CLASSES)
  }
  const said = (...given) =>
    ruled(...given)
      .map((shares) => 'sip'[indexOfMax(shares)])
      .join('')

  test('wants 10 s of silence', () => {
    expect(said([1, 12, 14, 24], 'sppp')).toBe('spss')
    expect(ruled([1, 3], 'sp')[1].map((share) => share.toFixed(2))).toEqual([
      '0.75',
      '0.25',
      '0.00',
    ])
  })

  test('counts intra-apnea sounds as silence, and no others', () => {
    expect(said([1, 5, 9, 13], 'siip')).toBe('siip')
    expect(said([1, 5, 9, 13], 'sisp')).toBe('siss')
    expect(said([1, 5, 9, 13], 'siip', 2)).toBe('sis')
  })
})
