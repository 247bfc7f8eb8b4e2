import Database from 'better-sqlite3'
import { join } from 'node:path'
import { RATER, expect, expectEpisode, listen, pictureTime, readCsv, test } from './fixtures'

test(
  'a night is dropped in, labelled, and exported the next day',
  { tag: '@day' },
  async ({ lab, demo }) => {
    let app = await lab.launch()
    await app.drop(demo.scoring, demo.video, demo.psg)
    await expect(app.dialog).toContainText('RemLogic text')
    await app.page.keyboard.type('P-017')
    await app.press('Enter')
    await expect(app.page.getByRole('progressbar', { name: 'Progress' })).toBeVisible()

    await app.dialog.getByText('Who is labelling?').waitFor()
    await app.signIn(RATER)
    await app.drawn()
    await expect(app.page.getByText('Synthetic', { exact: true })).toBeVisible()
    for (const track of ['waveform', 'episodes', 'events', 'stages', 'role:flow', 'role:snore']) {
      await expect(app.page.locator(`[data-track="${track}"] canvas`)).toBeVisible()
    }
    await expect(app.region('Episode')).toContainText('Proposed from the scoring')

    const hear = await listen(app)
    const [, second, third] = lab.episodes()
    expect((await hear('1')).seconds).toBeCloseTo(+second.end - +second.start + 0.3, 3)
    expect((await hear('6')).seconds).toBeCloseTo(+third.end - +third.start + 0.3, 3)
    await app.press('Control+z')
    await expectEpisode(app, 2)
    await expect.poll(() => pictureTime(app)).toBeCloseTo(+second.start, 1)
    await app.press('2', 'Enter')
    await app.saved()
    await app.quit()

    app = await lab.launch()
    await expect(app.page.getByRole('row', { name: /P-017/ })).toContainText(/In sync.*3 of/)
    await app.openNight('P-017')
    await expectEpisode(app, 4)
    const path = join(lab.folder, 'labels.csv')
    app.answerFileDialog(path)
    await app.press('Control+e', 'Enter')
    await expect(app.page.getByRole('status')).toContainText('3 labelled, to labels.csv')
    expect(readCsv(path).slice(0, 4)).toMatchObject([
      { class: 'snore', status: 'label', rater: RATER, origin: 'rater' },
      { class: 'post_apnea', status: 'label', rater: RATER, origin: 'rater' },
      { class: third.class, status: 'label', rater: RATER, origin: 'psg_rule' },
      { status: 'proposal', rater: '' },
    ])
  },
)

test('the demo night opens from the empty library', { tag: '@thorough' }, async ({ lab }) => {
  const app = await lab.launch()
  await app.button('Open the demo night').click()
  await expect(app.page.getByText(/left$/)).toBeVisible()
  await app.dialog.getByText('Who is labelling?').waitFor({ timeout: 200_000 })
  expect(lab.cli('studies').studies).toMatchObject([{ patient: 'Demo', synthetic: true }])
})

test('killing the app loses no label that was shown as saved', async ({ lab, app }) => {
  await app.press('p', ...'1'.repeat(20))
  await app.saved()
  await app.press(...'2'.repeat(10))
  const pids = await app.electron.evaluate(({ app }) => app.getAppMetrics().map(({ pid }) => pid))
  const typing = app.press(...'3'.repeat(100)).catch(() => null)
  const shownAsSaved = await (
    await app.page.waitForFunction(
      () =>
        document.querySelector('.save-state').textContent === 'Saved' &&
        parseInt(document.querySelector('.labelled').textContent),
    )
  ).jsonValue()
  for (const pid of pids) process.kill(pid, 'SIGKILL')
  await typing

  const wanted = [
    ...Array(20).fill('snore'),
    ...Array(10).fill('post_apnea'),
    ...Array(100).fill('intra_apnea'),
  ]
  const found = lab.episodes().filter(({ status }) => status === 'label')
  expect(shownAsSaved).toBeGreaterThanOrEqual(30)
  expect(found.length).toBeGreaterThanOrEqual(shownAsSaved)
  expect(found.map((row) => row.class)).toEqual(wanted.slice(0, found.length))
  await expect((await lab.launch()).page.getByRole('row', { name: /Demo/ })).toContainText(
    `${found.length} of`,
  )
})

test('a label that cannot be written is not shown as saved, and is saved later', async ({
  lab,
  app,
}) => {
  const db = new Database(join(lab.library, 'library.sqlite'))
  db.exec("CREATE TRIGGER refuse BEFORE INSERT ON edits BEGIN SELECT RAISE(FAIL, 'refused'); END")
  await app.press('1', '2')
  await expect(app.page.getByRole('alert')).toContainText('2 changes not saved yet')
  await expect(app.page.locator('.save-state')).toHaveText('Not saved')
  db.exec('DROP TRIGGER refuse').close()
  await app.saved()
  expect(lab.episodes().slice(0, 2)).toMatchObject([
    { class: 'snore', status: 'label' },
    { class: 'post_apnea', status: 'label' },
  ])
})
