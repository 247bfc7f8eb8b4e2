import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { stertor, type App } from './app'
import { RATER, axeFaults, expect, listen, readCsv, test } from './fixtures'

async function acceptWholeNight(app: App, patient: string) {
  await app.openNight(patient)
  await app.press('Home', 'i', 'End', 'o', 'Enter')
  await app.saved()
  await app.press('Control+w')
}

test(
  'labels become a set, a model, its evaluation, and proposals on a new night',
  { tag: '@day' },
  async ({ lab, demo }) => {
    cpSync(demo.library, lab.library, { recursive: true })
    for (const [seed, patient] of [
      ['2', 'P2'],
      ['3', 'P3'],
      ['4', 'New'],
    ]) {
      const folder = join(lab.folder, patient)
      stertor('demo', '--out', folder, '--hours', '0.1', '--ahi', '80', '--seed', seed)
      lab.cli('import', patient === 'New' ? join(folder, 'demo.mp4') : folder, '--patient', patient)
    }
    const app = await lab.launch()
    const { page } = app
    await app.signIn(RATER)
    for (const patient of ['Demo', 'P2', 'P3']) await acceptWholeNight(app, patient)
    const labelled = lab.cli('studies').studies.reduce((total, study) => total + study.labelled, 0)

    await app.press('Control+2')
    await expect(page.locator('.figure')).toHaveText(`${labelled} episodes of 3 patients`)
    for (const name of ['Snore', 'Post-apnea', 'Other'])
      await page.getByRole('checkbox', { name, exact: true }).check()
    await page.getByLabel('…from one patient').fill('12')
    await expect(app.region('Counts').getByRole('row', { name: /^P2/ })).toContainText(/^P212 of/)
    const faults = await axeFaults(app, 'a new set')
    await page.getByLabel('Name', { exact: true }).fill('Gasps')
    await app.press('Enter')
    await expect(page.getByRole('heading', { name: 'Gasps, version 1' })).toBeVisible()

    await app.button('Next version…').click()
    await page.getByLabel('…from one patient').fill('15')
    await app.button('Freeze as version 2').click()
    await page.getByLabel('Compare with').selectOption('Gasps, version 1')
    await expect(app.dialog.getByRole('row', { name: /Added/ })).toContainText(/Added[1-9]/)
    await app.press('Escape')

    const exported = join(lab.folder, 'exported')
    app.answerFileDialog(exported)
    await app.button('Export…').click()
    await app.dialog.getByRole('button', { name: 'Export…' }).click()
    await expect(page.getByRole('status')).toContainText('clips to exported')
    expect(new Set(readCsv(join(exported, 'labels.csv')).map(({ label }) => label))).toEqual(
      new Set(['snore', 'post_apnea']),
    )
    expect(readdirSync(exported)).toContain('clips')

    await app.button('Plot').click()
    await page.locator('.scatter').scrollIntoViewIfNeeded()
    faults.push(...(await axeFaults(app, 'a set')))
    const { x, y, width, height } = await page.locator('.scatter').boundingBox()
    await page.mouse.move(x + 1, y + 1)
    await page.mouse.down()
    for (const [right, down] of [
      [1, 0],
      [1, 1],
      [0, 1],
    ])
      await page.mouse.move(x + right * (width - 1), y + down * (height - 1))
    await page.mouse.up()
    await expect(app.dialog.getByRole('button', { name: /in the Workbench/ })).toHaveCount(3)
    const hear = await listen(app)
    await app.dialog.getByRole('group').getByRole('button').first().focus()
    expect((await hear('Enter')).peak).toBeCloseTo(0.35)
    await app.dialog
      .getByRole('button', { name: /in the Workbench/ })
      .first()
      .click()
    await expect(app.region('In the lasso')).toContainText(/1 of \d+/)
    await app.press('Control+w')

    for (const [name, method] of [
      ['Thesis', 'thesis'],
      ['Ours', 'default'],
    ]) {
      await app.press('Control+2')
      await app.button('Train a model…').click()
      await page.keyboard.type(name)
      await app.dialog.getByRole('radio', { name: method }).check()
      await app.press('Enter')
      await expect(
        app.region(name).getByRole('region', { name: 'Accuracy', exact: true }),
      ).toContainText('of 3 patients', { timeout: 200_000 })
    }
    await app.button('Everyone patient seen').click()
    await expect(page.getByText('The tested patients were also trained on.')).toBeVisible()
    await app.button('Leave one patient out').click()
    await page.getByLabel('Compare with').selectOption('Thesis')
    await expect(page.getByRole('img', { name: 'ROC curve' })).toHaveCount(2)
    faults.push(...(await axeFaults(app, 'two models')))
    await app
      .region('Ours')
      .getByRole('button', { name: /^Label: Post-apnea, Model: Post-apnea/ })
      .click()
    await app.dialog
      .getByRole('button', { name: /in the Workbench/ })
      .first()
      .click()
    await expect(page.getByRole('list', { name: 'Labels' })).toContainText('Post-apnea')
    await app.press('Control+w')

    await app.button('Apply to a night…').click()
    await expect(app.dialog.getByLabel('Night')).toContainText('New')
    await app.button('Apply').click()
    await expect(app.region('Episode')).toContainText('Proposed by the model')
    await expect(app.region('Decision guide').getByRole('listitem')).toHaveCount(3)
    await expect(app.region('Decision guide').getByRole('button')).toHaveCount(5)
    expect((await hear('y')).peak).toBeCloseTo(0.35)
    faults.push(...(await axeFaults(app, 'the decision guide')))
    const { id, labelled: before } = lab.cli('studies').studies.at(-1)
    expect(before).toBe(0)
    await app.press('Enter')
    await app.saved()
    expect(lab.cli('labels', id).labels).toMatchObject([{ origin: 'model', rater: RATER }])
    expect(faults).toEqual([])
  },
)
