import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { axeFaults, expect, readCsv, test } from './fixtures'

const pagesOf = (path: string) => readFileSync(path, 'latin1').match(/\/Type \/Page\b/g)?.length

test(
  'the report shows, is saved as HTML and as a PDF of two pages, and joins the cohort',
  { tag: '@day' },
  async ({ lab, app }) => {
    const [html, pdf, fromShell, csv] = ['a.html', 'a.pdf', 'b.pdf', 'cohort.csv'].map((name) =>
      join(lab.folder, name),
    )
    const figures = lab.cli('report', lab.cli('studies').studies[0].id, '--out', fromShell)
    const rate = figures.apneas.value.perHour.toFixed(1)
    await app.press('Control+5')
    await expect(app.region('Page 1')).toContainText(`${rate} per hour`)
    await expect(app.region('Page 2')).toContainText('This is not a diagnosis.')
    await app.button('Show the heat maps').click()
    await expect(app.region('The night’s rhythm').locator('.transitions, .notice')).toBeVisible()
    const faults = await axeFaults(app, 'report')

    for (const [path, button] of [
      [html, 'Save as HTML…'],
      [pdf, 'Save as PDF…'],
    ]) {
      app.answerFileDialog(path)
      await app.button(button).click()
      await expect(app.page.getByRole('status')).toContainText(path.slice(-5))
    }
    expect(readFileSync(html, 'utf8')).toContain(`${rate}<small> per hour`)
    expect([pdf, fromShell].map(pagesOf)).toEqual([2, 2])

    await app.press('Control+w', 'Control+5')
    await expect(app.region('Training')).toContainText(/need/)
    await expect(app.button('Train and test')).toBeDisabled()
    faults.push(...(await axeFaults(app, 'severity')))

    await app.press('Control+4')
    app.answerFileDialog(csv)
    await app.button('Export as CSV…').click()
    await expect(app.page.getByRole('status')).toContainText('cohort.csv')
    expect(Number(readCsv(csv)[0].apneas_per_hour).toFixed(1)).toBe(rate)
    faults.push(...(await axeFaults(app, 'cohort')))
    await app.region('Bland–Altman plot').locator('circle').click()
    await expect(app.region('Page 1')).toContainText('Demo')
    expect(faults).toEqual([])
  },
)
