import fc from 'fast-check'
import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { PyramidLevel } from './pyramid-level'
import { Random } from './random'
import { Simd } from './simd'
import { sum } from './statistics'

const SEEDED = { seed: 8, numRuns: 40 }

/** Runs `check` with arrays of noise, and a length that divides by four. */
function forNoise(check) {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 60 }), (seed, vectors) => {
      const [simd, random] = [new Simd(), new Random(seed)]
      const noise = (length) => {
        const values = simd.floats(length)
        values.set(values.map(() => random.noise()))
        return values
      }
      check({ simd, noise, random, length: 4 * vectors })
    }),
    SEEDED,
  )
}

const groupsOf = (values, size) =>
  Array.from({ length: Math.ceil(values.length / size) }, (_, i) =>
    Array.from(values.slice(i * size, (i + 1) * size)),
  )

test('multiply is the plain product, and writes nothing past its end', () => {
  forNoise(({ simd, noise, length }) => {
    const [a, b, products, next] = [noise(length), noise(length), noise(length), simd.floats(4)]
    simd.multiply(products, a, b)
    expect(products).toEqual(a.map((value, i) => value * b[i]))
    expect([...next]).toEqual([0, 0, 0, 0])
  })
})

test('compareBins is the plain power and flux', () => {
  forNoise(({ simd, noise, length }) => {
    const [power, flux, magnitudes] = [noise(length), noise(length), noise(length)]
    const bins = noise(2 * length)
    const now = groupsOf(bins, 2).map(([real, imaginary]) => Math.hypot(real, imaginary))
    const changes = now.map((value, i) => (value - magnitudes[i]) ** 2)
    simd.compareBins(power, flux, magnitudes, bins)
    expect(largestDifference(magnitudes, now)).toBeLessThan(1e-6)
    expect(
      largestDifference(
        power,
        now.map((value) => value ** 2),
      ),
    ).toBeLessThan(1e-5)
    expect(largestDifference(flux, changes)).toBeLessThan(1e-5)
  })
})

test('sumBands is the plain sum, over bands of any width', () => {
  forNoise(({ simd, noise, random, length }) => {
    const [values, sums, edges] = [noise(length), noise(7), simd.integers(8)]
    edges.set(edges.map(() => random.between(0, length + 1)).sort())
    simd.sumBands(sums, values, edges)
    const plain = sums.map((_, i) => sum(values.subarray(edges[i], edges[i + 1])))
    expect(largestDifference(sums, plain)).toBeLessThan(1e-4)
  })
})

test('groupNorms is the plain root of each sum of squares', () => {
  forNoise(({ simd, noise, length }) => {
    const [values, norms] = [noise(5 * length), noise(5)]
    simd.groupNorms(norms, values)
    const plain = groupsOf(values, length).map((group) => Math.hypot(...group))
    expect(largestDifference(norms, plain)).toBeLessThan(1e-4)
  })
})

test('a pyramid level is the plain extremes, past NaN, however its input is cut', () => {
  const sizes = fc.constantFrom(4, 128, 256)
  fc.assert(
    fc.property(
      fc.nat(),
      fc.nat(40_000),
      sizes,
      fc.integer({ min: 1, max: 20_000 }),
      (seed, length, size, cut) => {
        const random = new Random(seed)
        const values = Float32Array.from({ length }, () =>
          random.noise() > 0.5 ? NaN : random.noise(),
        )
        values.fill(NaN, 1000, 2000)
        const pairs = []
        const level = new PyramidLevel(size, 2, (block) => pairs.push(...block))
        for (let from = 0; from < length; from += cut) level.push(values.subarray(from, from + cut))
        level.end()
        const plain = groupsOf(values, size)
          .map((group) => group.filter(Number.isFinite))
          .flatMap((known) =>
            known.length > 0 ? [Math.min(...known) / 2, Math.max(...known) / 2] : [NaN, NaN],
          )
        expect(pairs.join()).toBe(plain.join())
      },
    ),
    SEEDED,
  )
})
