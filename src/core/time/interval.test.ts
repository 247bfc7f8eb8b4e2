import fc from 'fast-check'
import { expect, test } from 'vitest'
import { byStart, contains, intersectionOverUnion, joinNear, overlap } from './interval'
import { totalDuration, touching, without } from './interval'

const interval = fc
  .tuple(fc.nat(40), fc.integer({ min: 1, max: 9 }))
  .map(([start, length]) => ({ start, end: start + length }))
const ordered = fc.array(interval).map((items) => items.sort(byStart))
const disjoint = ordered.map((items) => joinNear(items))

/** The whole seconds that some intervals cover, found the slow way. */
const secondsOf = (...items) =>
  [...Array(50).keys()].filter((second) => items.some((item) => contains(item, second)))

test('overlap counts the seconds that two intervals share', () => {
  const property = fc.property(interval, interval, (a, b) => {
    const shared = secondsOf(a).filter((second) => contains(b, second)).length
    expect(overlap(a, b)).toBe(shared)
    expect(intersectionOverUnion(a, b)).toBe(shared / secondsOf(a, b).length)
  })
  fc.assert(property)
})

test('joining covers all that was covered, and adds only short gaps', () => {
  const property = fc.property(ordered, fc.nat(3), (items, maxGap) => {
    const joined = joinNear(items, maxGap)
    const covered = secondsOf(...items)
    expect(secondsOf(...joined)).toEqual(expect.arrayContaining(covered))
    expect(totalDuration(joined) - covered.length).toBeLessThanOrEqual(
      maxGap * (items.length - joined.length),
    )
    joined.slice(1).forEach(({ start }, i) => expect(start - joined[i].end).toBeGreaterThan(maxGap))
  })
  fc.assert(property)
})

test('touching finds those that overlap, and none that only meet', () => {
  const property = fc.property(disjoint, interval, (items, range) => {
    expect(touching(items, range)).toEqual(items.filter((item) => overlap(item, range) > 0))
  })
  fc.assert(property)
})

test('cutting holes leaves just the seconds outside them', () => {
  const property = fc.property(disjoint, disjoint, (items, holes) => {
    const left = secondsOf(...items).filter((second) => !secondsOf(...holes).includes(second))
    expect(secondsOf(...without(items, holes))).toEqual(left)
    expect(totalDuration(without(items, holes))).toBe(left.length)
  })
  fc.assert(property)
})
