import { NO_LAB_DATA, labData } from '../test/lab-data'
import { RATER, expect, listen, pictureTime, test } from './fixtures'

test.skip(NO_LAB_DATA, 'The lab data is absent.')

for (const name of ['snore-channel', 'flow-only', 'events-only', 'noisy-room', 'no-apnea']) {
  test(
    `${name} imports, and plays its sound and any picture`,
    { tag: '@thorough' },
    async ({ lab }) => {
      const app = await lab.launch()
      await app.signIn(RATER)
      await app.drop(labData('studies', name))
      await app.button('Import').click()
      await app.region('Episode').waitFor({ timeout: 200_000 })
      await app.drawn()

      const hear = await listen(app)
      expect((await hear('End')).peak).toBeGreaterThan(0.01)
      if (name === 'no-apnea') return expect(app.region('Video')).toHaveCount(0)
      const last = lab.episodes().at(-1)
      await expect(app.page.locator('.playhead')).toHaveCount(0)
      await expect.poll(() => pictureTime(app)).toBeCloseTo(+last.start, 1)
      await app.press('Home', 'Escape', 'Shift+Space')
      await expect
        .poll(async () => (await pictureTime(app)) - +lab.episodes()[0].start)
        .toBeGreaterThan(1)
    },
  )
}
