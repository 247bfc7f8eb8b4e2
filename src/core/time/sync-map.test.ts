import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { describeMap } from '../night/describe-sync'
import { moveAnchor, pin, removeAnchor, slide } from './adjust-sync'
import { driftPpm, isSyncMap, linearSyncMap, toAudioTime, toPsgTime } from './sync-map'

const hundredths = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((n) => n / 100)

/** Stretches with their own drift, some of which follow a stall. */
const maps = fc
  .tuple(
    hundredths(-500, 500),
    fc.array(fc.tuple(hundredths(10, 3000), hundredths(-300, 300), fc.option(hundredths(1, 60))), {
      minLength: 1,
      maxLength: 5,
    }),
  )
  .map(([offset, stretches]) => {
    const anchors = [{ audio: 0, psg: offset }]
    stretches.forEach(([seconds, ppm, stall], i) => {
      if (stall && i > 0) anchors.push({ ...anchors.at(-1), psg: anchors.at(-1).psg + stall })
      const { audio, psg } = anchors.at(-1)
      anchors.push({ audio: audio + seconds, psg: psg + seconds * (1 + ppm / 1e6) })
    })
    return anchors
  })
const times = hundredths(-1000, 9000)

const STALLED = [
  { audio: 0, psg: 10 },
  { audio: 1000, psg: 1010 },
  { audio: 1000, psg: 1030 },
  { audio: 2000, psg: 2030 },
]

test('every audio time comes back from the PSG axis, and order is kept', () => {
  const property = fc.property(maps, times, (map, time) => {
    for (const audio of [time, ...map.map((anchor) => anchor.audio)]) {
      expect(toAudioTime(map, toPsgTime(map, audio))).toBeCloseTo(audio, 8)
      expect(toPsgTime(map, audio + 0.001)).toBeGreaterThan(toPsgTime(map, audio))
    }
  })
  fc.assert(property)
})

test('every PSG time comes back from the audio axis, or in a stall goes to its end', () => {
  const property = fc.property(maps, times, (map, time) => {
    for (const psg of [time, ...map.map((anchor) => anchor.psg + 0.5)]) {
      const stall = map.find(
        (to, i) => to.audio === map[i - 1]?.audio && map[i - 1].psg <= psg && psg < to.psg,
      )
      expect(toPsgTime(map, toAudioTime(map, psg))).toBeCloseTo(stall?.psg ?? psg, 8)
    }
  })
  fc.assert(property)
})

test('a map is told in a sentence, and a stall is no drift', () => {
  expect(describeMap(linearSyncMap(3600, -37.4, -120))).toBe(
    'The sound starts 37.40 s before the PSG and runs 120 ppm fast.',
  )
  expect(describeMap(STALLED)).toBe(
    'The sound starts 10.00 s after the PSG and stalls for 20.0 s after 17 min.',
  )
})

describe('setting the sync by hand', () => {
  const draftOf = (anchors) => ({ anchors, pinned: [] })
  const nudged = (draft, audio, by) =>
    pin(draft, { audio, psg: toPsgTime(draft.anchors, audio) + by })
  const offsetsAt = ({ anchors }, ...audios) =>
    audios.map((audio) => Number((toPsgTime(anchors, audio) - audio).toFixed(6)))
  const level = draftOf(linearSyncMap(10_000, 0))

  test('the first pin moves the whole map, as sliding does', () => {
    const property = fc.property(maps, times, hundredths(-99, 99), times, (map, at, by, time) => {
      for (const { anchors } of [nudged(draftOf(map), at, by), slide(draftOf(map), by)])
        expect(toPsgTime(anchors, time)).toBeCloseTo(toPsgTime(map, time) + by, 6)
    })
    fc.assert(property)
  })

  test('every pin holds through those that follow, and no stall is lost', () => {
    const stalls = (map) => map.length - new Set(map.map(({ audio }) => audio)).size
    const pins = fc.array(fc.tuple(times, fc.nat(15), hundredths(-2, 2)), { minLength: 2 })
    const property = fc.property(maps, pins, (map, wanted) => {
      let draft = draftOf(map)
      const held = new Map()
      for (const [time, index, by] of wanted) {
        const audio = map[index]?.audio ?? time
        const psg = toPsgTime(draft.anchors, audio) + by
        const next = pin(draft, { audio, psg })
        if (!next) continue
        draft = next
        held.set(audio, psg)
        expect(isSyncMap(draft.anchors)).toBe(true)
        for (const [at, value] of held) expect(toPsgTime(draft.anchors, at)).toBeCloseTo(value, 6)
      }
      expect(held.size).toBeGreaterThan(0)
      expect(stalls(draft.anchors)).toBe(stalls(map))
    })
    fc.assert(property)
  })

  test('the second pin sets the drift, and a third bends only between its neighbours', () => {
    const two = nudged(nudged(level, 2000, 5), 6000, 0.4)
    expect(driftPpm(two.anchors)).toBeCloseTo(100, 6)
    expect(offsetsAt(two, 0, 10_000)).toEqual([4.8, 5.8])
    expect(offsetsAt(nudged(two, 2100, 0.05), 0, 2100, 10_000)).toEqual([4.8, 5.06, 5.8])
  })

  test('two pins that differ by more than any drift are not carried on outwards', () => {
    expect(offsetsAt(nudged(nudged(level, 2000, 5), 6000, 30), 0, 10_000)).toEqual([5, 35])
  })

  test('a pin or a dragged anchor that would turn a clock back is refused', () => {
    expect(nudged(nudged(level, 2000, 0), 2010, -11)).toBeNull()
    expect(moveAnchor(draftOf(STALLED), 2, 1005)).toBeNull()
  })

  test('a dragged anchor moves alone, and stays through a later pin', () => {
    const dragged = moveAnchor(draftOf(STALLED), 3, 2031)
    expect(offsetsAt(dragged, 0, 999, 1500, 2000)).toEqual([10, 10, 30.5, 31])
    expect(offsetsAt(nudged(dragged, 0, 1), 0, 2000)).toEqual([11, 31])
  })

  test('a removed anchor takes its pin along, and the only one stays', () => {
    expect(removeAnchor(nudged(level, 2000, 0), 1)).toEqual(level)
    expect(removeAnchor(removeAnchor(level, 0), 0).anchors).toEqual(level.anchors.slice(1))
  })
})
