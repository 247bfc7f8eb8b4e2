import { describe, expect, test } from 'vitest'
import { NO_LAB_DATA } from './lab-data'
import { flowAccuracy } from './respiration-nights'

describe.skipIf(NO_LAB_DATA)('apneas from real flow', () => {
  test.each([
    ['domino-AP05', 0.88, 0.85],
    ['resmed-20250110', 0.9, 0.7],
    ['resmed-20250808', 0.9, 0.7],
  ])('%s: sensitivity %f and precision %f', async (name, sensitivity, precision) => {
    const accuracy = await flowAccuracy(name)
    expect(accuracy.sensitivity).toBeGreaterThanOrEqual(sensitivity)
    expect(accuracy.precision).toBeGreaterThanOrEqual(precision)
  })
})
