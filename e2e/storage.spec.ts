import { cpSync, existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { Library } from '../src/library/store/library'
import { insertStudy, readContents } from '../src/library/store/study-rows'
import { axeFaults, expect, test } from './fixtures'

test(
  'the Storage screen clears a night’s caches, and erases its patient',
  { tag: '@day' },
  async ({ lab, app }) => {
    await app.press('1')
    await app.saved()
    const { id } = lab.cli('studies').studies[0]
    lab.cli('set', 'freeze', 'Snores')
    await app.press('Control+w', 'Control+6')
    const row = app.page.getByRole('row', { name: /^Demo/ })
    await expect(row).toContainText('23 MB')
    const faults = await axeFaults(app, 'storage')

    const folder = join(lab.library, 'studies', id)
    await row.getByRole('button', { name: 'Clear caches' }).click()
    await expect(row.getByRole('button', { name: 'Clear caches' })).toBeDisabled()
    expect(readdirSync(folder).join()).not.toContain('peaks')

    await row.getByRole('button', { name: 'Erase patient…' }).click()
    await expect(app.dialog).toContainText(/1 night.*1 labelled episode.*Snores, version 1/)
    await app.page.keyboard.type('Dem')
    await expect(app.button('Erase the patient')).toBeDisabled()
    faults.push(...(await axeFaults(app, 'erasing')))
    await app.press('o', 'Enter')
    await expect(app.dialog).toContainText(/Erased Demo.*still draw on the patient.*Snores/)
    await app.press('Escape')
    await expect(row).toBeHidden()
    expect([existsSync(folder), lab.cli('studies').studies]).toEqual([false, []])
    expect(faults).toEqual([])
  },
)

test(
  'a long list draws only the rows in sight, and all can be reached',
  { tag: '@thorough' },
  async ({ lab, demo }) => {
    cpSync(demo.library, lab.library, { recursive: true })
    const library = new Library(lab.library)
    const contents = readContents(library.db, lab.cli('studies').studies[0].id)
    library.write(() => {
      for (let i = 1; i <= 200; i++)
        insertStudy(library.db, { id: `${i}`.padStart(12, '0'), patient: `P${i}` }, contents, [])
      // As a kill in the middle of erasing leaves it.
      library.db.exec('INSERT INTO unfinished_erasures DEFAULT VALUES')
    })
    const app = await lab.launch()
    const { page } = app
    await expect
      .poll(() => library.db.prepare('SELECT * FROM unfinished_erasures').all())
      .toEqual([])
    library.close()

    const expectFocus = async (patient: string) => {
      await expect(app.button(patient)).toBeFocused()
      await expect(app.button(patient)).toBeInViewport({ ratio: 1 })
      expect(await page.getByRole('row').count()).toBeLessThan(30)
    }
    await app.button('Patient').click()
    await app.button('Demo').focus()
    for (let i = 1; i <= 25; i++) {
      await app.press('Tab')
      await expect(app.button(`P${i + 1}`)).toBeAttached()
    }
    await expectFocus('P25')
    await app.press('End')
    await expectFocus('P200')
    await app.press('PageUp', 'ArrowUp')
    await expectFocus('P189')
    await page.getByLabel('Find a night').fill('p19')
    await expect(page.getByRole('row')).toHaveCount(12)
    await page.getByLabel('Find a night').fill('')
    await app.button('P3').press('Home')
    await expectFocus('Demo')

    await app.press('Control+2')
    const patients = page.getByRole('group', { name: /^Patients/ })
    await patients.getByLabel('Demo').hover()
    await page.mouse.wheel(0, 10_000)
    await patients.getByLabel('P99', { exact: true }).check()
    await expect(patients).toContainText('Patients: 1')
  },
)
