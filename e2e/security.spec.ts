import { join } from 'node:path'
import { existsSync } from 'node:fs'
import { expect, test } from './fixtures'

test('the page has no Node, runs no inline script, opens nothing, and writes only where the user said', async ({
  lab,
  app,
}) => {
  const { page } = app
  expect(
    await page.evaluate(() => [typeof require, typeof process, window.open('about:blank')]),
  ).toEqual(['undefined', 'undefined', null])
  expect(
    await page.evaluate(() => {
      document.body.append(
        Object.assign(document.createElement('script'), { text: 'window.ran = true' }),
      )
      return window.ran
    }),
  ).toBeUndefined()
  await expect.poll(() => app.faults.join()).toContain('Content Security Policy')
  app.faults.length = 0

  const path = join(lab.folder, 'unasked.csv')
  const { id } = lab.cli('studies').studies[0]
  for (const call of [
    ['openStudy', ['../..', '', 'none']],
    ['constructor', []],
    ['exportAudit', [path, id], 1],
  ]) {
    expect(await page.evaluate((args) => window.stertor.call(...args), call)).toMatchObject({
      failure: 'Stertor refused a malformed request.',
    })
  }
  expect(existsSync(path)).toBe(false)
})
