import { cpSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { RATER, expect, pictureTime, test } from './fixtures'

test('bad files and a cancelled import leave the library as it was', async ({ lab, demo }) => {
  const app = await lab.launch()
  const empty = join(lab.folder, 'empty.mp4')
  writeFileSync(empty, '')
  await app.drop(empty)
  await expect(app.dialog).toContainText(/Nothing to import.*empty\.mp4.*empty/)
  await app.press('Escape')

  await app.drop(demo.video)
  await app.dialog.getByRole('button', { name: 'Import' }).click()
  await app.button('Cancel').click()
  await expect(app.page.getByRole('status')).toContainText(/cancelled/i)
  expect(lab.cli('studies').studies).toEqual([])
  expect(
    readdirSync(lab.library, { recursive: true }).filter((name) => /\.(s16|f32)/.test(name)),
  ).toEqual([])
})

test(
  'a PSG and a table of events are added later, and a moved video is found',
  { tag: '@thorough' },
  async ({ lab, demo }) => {
    const video = join(lab.folder, '-room “1”.mp4')
    cpSync(demo.video, video)
    lab.cli('import', video, '--patient', 'Late')
    const moved = join(lab.folder, 'elsewhere', 'other name.mp4')
    mkdirSync(join(moved, '..'))
    renameSync(video, moved)

    const app = await lab.launch()
    await app.signIn(RATER)
    await app.openNight('Late')
    await expect(app.region('Episode')).toContainText('Proposed from the sound')
    await app.press('1', '2')
    await app.saved()
    const labelled = () =>
      lab
        .episodes()
        .slice(0, 2)
        .map(({ start, end, class: name }) => [start, end, name])
    const before = labelled()

    await expect(app.region('Video')).toContainText('is no longer where it was')
    app.answerFileDialog(moved)
    await app.button('Find the video…').click()
    await expect.poll(() => pictureTime(app)).toBeGreaterThan(0)

    app.answerFileDialog(demo.psg)
    await app.run('replace the psg')
    await app.button('Add and sync').click()
    await expect(app.region('Episode')).toContainText('Proposed from the flow')

    const table = join(lab.folder, 'events.csv')
    writeFileSync(
      table,
      'Onset;Length;What\n100;20;Atemstopp X\n200;15,5;Hypopnea\n300;12;Atemstopp X\n',
    )
    await app.press('Control+6')
    await app.drop(table)
    await expect(app.dialog.getByRole('cell', { name: '15,5', exact: true })).toBeVisible()
    await app.dialog.getByLabel('Atemstopp X').selectOption({ label: 'Central apnea' })
    await expect(app.dialog).toContainText('3 apneas and hypopneas')
    await app.button('Add and sync').click()
    await expect(app.page.getByText('events.csv', { exact: true })).toBeVisible()
    await app.press('Control+1')
    await expect(app.region('Episode')).toContainText('Proposed from the scoring')
    expect(labelled()).toEqual(before)
  },
)

test(
  'a night is renamed, and removed only after a question',
  { tag: '@thorough' },
  async ({ lab, app }) => {
    await app.press('Control+6')
    await app.page.getByLabel('Pseudonym').fill('<b>P-1</b>')
    await app.press('Enter')
    await expect(app.page.getByRole('heading', { level: 1 })).toHaveText('<b>P-1</b>')
    await app.button('Remove this night…').click()
    await app.press('Enter')
    expect(lab.cli('studies').studies).toHaveLength(1)
    await app.button('Remove this night…').click()
    await app.button('Remove the night').click()
    await expect(app.button('Open the demo night')).toBeVisible()
  },
)
