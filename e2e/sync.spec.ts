import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { stertor } from './app'
import { RATER, dragBetween, expect, test } from './fixtures'

test('the sync is pinned, dragged, undone and applied, and no label moves', async ({
  lab,
  app,
  demo,
}) => {
  const truth = JSON.parse(readFileSync(join(demo.folder, 'truth.json'), 'utf8'))
  const field = app.page.getByLabel('Offset at the start')
  const offset = async () => Number(await field.inputValue())
  await app.press('1', 'Control+3')
  const before = lab.episodes()
  await expect(app.region('State of the sync')).toContainText('In sync, by the snore channel')
  await expect(app.region('Best rivals')).toContainText('100%')
  expect(await app.page.locator('circle.agrees').count()).toBeGreaterThan(5)
  const found = await offset()
  expect(found).toBeCloseTo(truth.anchors[0].psg, 1)

  // The close-up is 120 s wide.
  const [psg, sound] = await Promise.all(
    ['psg', 'sound'].map((name) => app.page.locator(`.curve.${name}`).boundingBox()),
  )
  await app.page.mouse.click(sound.x + 0.5 * sound.width, sound.y + 30)
  await app.page.mouse.click(psg.x + 0.6 * psg.width, psg.y + 30)
  await app.press('p')
  expect(await offset()).toBeCloseTo(found + 12, 0)
  await app.press('Control+z')
  expect(await offset()).toBe(found)

  const anchor = app.page.getByRole('slider').first()
  await anchor.press('ArrowUp')
  expect(await offset()).toBeCloseTo(found + 0.05, 1)
  const { x, y } = await anchor.boundingBox()
  await dragBetween(app, { x: x + 6, y: y + 6 }, { x: x + 6, y: y + 46 })
  expect(await offset()).toBeLessThan(found - 0.2)
  await dragBetween(
    app,
    { x: sound.x + 100, y: sound.y + 30 },
    { x: sound.x + 100 + sound.width / 4, y: sound.y + 30 },
  )
  expect(await offset()).toBeGreaterThan(found + 28)

  await app.press('Control+1')
  await expect(app.page.getByText('not applied yet')).toBeVisible()
  await app.press('Control+3', 'Control+Enter')
  await expect(app.region('State of the sync')).toContainText('set by hand')
  const after = lab.episodes()
  expect(after[0]).toMatchObject({ start: before[0].start, class: 'snore', status: 'label' })
  expect(after.map(({ proposal }) => proposal)).not.toEqual(before.map(({ proposal }) => proposal))

  await app.button('Back to automatic').click()
  await expect(app.region('State of the sync')).toContainText('by the snore channel')
  expect(lab.episodes()).toEqual(before)
})

test(
  'another night’s PSG is uncertain, and proposes nothing',
  { tag: '@thorough' },
  async ({ lab, demo }) => {
    stertor('demo', '--out', lab.folder, '--hours', '0.2', '--seed', '9')
    lab.cli(
      'import',
      demo.video,
      join(lab.folder, 'demo.edf'),
      join(lab.folder, 'demo-scoring.txt'),
      '--patient',
      'Mixed up',
    )
    const app = await lab.launch()
    await app.signIn(RATER)
    await app.openNight('Mixed up')
    await expect(app.region('Episode')).toContainText('Proposed from the sound')
    await app.button('Open Sync').click()
    await expect(app.region('State of the sync').getByRole('heading')).toHaveText('Uncertain')
  },
)
