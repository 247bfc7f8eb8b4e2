// Three of the 200 kills that `npm run kill-trials` makes.
import { expect, test } from '@playwright/test'
import { KillTrials } from '../scripts/kill-trials/trials'

test('a kill in the midst of the work loses nothing, and leaves nothing', async () => {
  test.skip(process.platform === 'win32', 'The trials need POSIX signals.')
  const trials = new KillTrials()
  try {
    for (const [seed, work] of [
      [7, 'Import'],
      [3, 'Freezing'],
      [5, 'Migration'],
    ])
      expect(await trials.run(seed)).toMatchObject({ work, faults: [] })
  } finally {
    trials.close()
  }
})
