import { join } from 'node:path'
import { RATER, expect, expectEpisode, readCsv, test } from './fixtures'

test('a blind rater sees no proposal, no other label and, if so set, no PSG', async ({
  lab,
  app,
}) => {
  await app.press('6', 'ArrowLeft', 'n')
  await app.page.keyboard.type('A door')
  await app.press('Enter')
  await app.signIn('Dr Berg', 'Blind')
  await expect(app.page.locator('.labelled')).toContainText(/^0 of/)
  await expect(app.page.locator('body')).not.toContainText(
    /Proposed|Aydın|A door|Review queue|Agreement|Contact sheet|Apneas heard|Export/,
  )
  await expect(app.page.locator('[data-track=events]')).toBeVisible()
  await app.press('Enter', '1')

  await app.signIn('Dr Berg', 'without the PSG')
  await expect(
    app.page.locator('[data-track=events], [data-track^="role:"], [data-track=stages]'),
  ).toHaveCount(0)
  await expect(app.page.locator('body')).not.toContainText(/Hypnogram|Scored events|Sync/)
  await app.saved()
  expect(lab.cli('labels', lab.cli('studies').studies[0].id).labels).toMatchObject([
    { rater: RATER, class: 'other', blind: false },
    { rater: 'Dr Berg', class: 'snore', blind: true },
  ])
})

test(
  'work travels as a bundle, is compared, and is adjudicated',
  { tag: '@day' },
  async ({ lab, app }) => {
    const [there, back, audit] = ['there.stertor', 'back.stertor', 'audit.csv'].map((name) =>
      join(lab.folder, name),
    )
    await app.press(...'1111122222')
    app.answerFileDialog(there)
    await app.run('save a bundle')
    await app.press('Enter')
    await expect(app.page.getByRole('status')).toContainText('there.stertor')

    const other = await lab.launch(join(lab.folder, 'other'))
    await other.signIn('Dr Berg', 'Blind')
    other.answerFileDialog(there)
    await other.run('merge a bundle')
    await other.openNight('Demo')
    await other.press(...'1111222221')
    other.answerFileDialog(back)
    await other.run('save a bundle')
    await other.press('ArrowDown', 'Enter')
    await expect(other.page.getByRole('status')).toContainText('back.stertor')
    await other.quit()

    app.answerFileDialog(back)
    await app.run('merge a bundle')
    await expect(app.page.getByRole('status')).toContainText('Merged 10 new edits')
    await app.run('merge a bundle')
    await expect(app.page.getByRole('status')).toContainText('already had all')

    // 8 of 10 agree, where chance would give 5.
    await app.press('Control+4')
    await expect(app.region(`Cohen’s kappa: ${RATER} and Dr Berg`)).toContainText(
      '0.60 (0.10 to 1.00)',
    )
    await expect(app.region('Fleiss’s kappa: 2 raters')).toContainText('0.60')
    await app.button(`${RATER}: Post-apnea, Dr Berg: Snore, 1 episode`).press('Enter')
    await expectEpisode(app, 10)
    await app.press('Escape', 'Shift+D')
    await expectEpisode(app, 5)

    await app.press('Shift+Q', '3', '1', 'Control+4')
    await expect(app.region('Disagreements')).toContainText('2 of 2 settled')
    await expect(app.region('Fleiss’s kappa: 2 raters')).toContainText('0.60')
    expect(lab.episodes()[4].class).toBe('intra_apnea')

    app.answerFileDialog(audit)
    await app.run('audit trail')
    await expect(app.page.getByRole('status')).toContainText('22 rows')
    expect(readCsv(audit).filter(({ action }) => action === 'adjudicate')).toHaveLength(2)
  },
)

test('exported labels come back as another rater’s', { tag: '@thorough' }, async ({ lab, app }) => {
  await app.press('1', '2', '6')
  app.answerFileDialog(join(lab.folder, 'labels.edf'))
  await app.press('Control+e', 'ArrowDown', 'Enter')
  await expect(app.page.getByRole('status')).toContainText('labels.edf')
  await app.run('import labels')
  await app.dialog.getByLabel('Whose labels').fill('Dr Chen')
  await app.press('Enter')
  await expect(app.page.getByRole('status')).toContainText('Imported 3 labels')
  await app.press('Control+4')
  await expect(app.region('Fleiss’s kappa: 2 raters')).toContainText('100% agreement on 3 episodes')
})
