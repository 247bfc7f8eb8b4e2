import { expect, test } from 'vitest'
import { largestDifference } from '../../../test/fixtures/scipy/references'
import { FirStream } from './fir-stream'
import { Random } from './random'

const random = new Random(1)
const TAPS = Float64Array.from({ length: 21 }, () => random.noise())
const SAMPLES = Float32Array.from({ length: 2000 }, () => random.noise())

function filter(samples, blockLength) {
  const output = []
  const stream = new FirStream(TAPS, (block) => output.push(...block))
  for (let first = 0; first < samples.length; first += blockLength) {
    stream.push(samples.subarray(first, first + blockLength))
  }
  stream.end()
  return output
}

test.each([0, 1, 15, 236, 2000])('%i samples are convolved, with the delay taken out', (length) => {
  const samples = SAMPLES.subarray(0, length)
  const delay = (TAPS.length - 1) / 2
  const direct = samples.map((_, n) =>
    TAPS.reduce((total, tap, k) => total + tap * (samples[n + delay - k] ?? 0), 0),
  )
  expect(largestDifference(filter(samples, 500), direct)).toBeLessThan(1e-4)
})

test.each([1, 7, 256])('blocks of %i give the same output to the bit', (blockLength) => {
  expect(filter(SAMPLES, blockLength)).toEqual(filter(SAMPLES, SAMPLES.length))
})
