import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { openSqlite } from '../src/library/runtime/sqlite'
import { RATER, axeFaults, expect, test } from './fixtures'

const labelled = (lab) => lab.cli('studies').studies[0].labelled

/** Gives the ids of the app's processes of one kind, as Chromium calls it. */
function processesOf(app, wanted) {
  return app.electron.evaluate(
    ({ app }, kind) =>
      app
        .getAppMetrics()
        .filter(({ type, name }) => type === kind || name === kind)
        .map(({ pid }) => pid),
    wanted,
  )
}

test('labels outlast a dead service, a library that goes away and a dead page', async ({
  lab,
  app,
}) => {
  await app.press('1')
  await app.saved()

  // The command line works in the library meanwhile, and the window takes up its labels.
  const [{ id }] = lab.cli('studies').studies
  const { start, end } = lab.episodes()[20]
  writeFileSync(join(lab.folder, 'track.txt'), `${start}\t${end}\tsnore\n`)
  lab.cli('import-labels', id, join(lab.folder, 'track.txt'), '--rater', 'Dr Bo')
  await expect(app.page.locator('.night-bar')).toContainText(/\D2 of/)

  const [service] = await processesOf(app, 'Stertor library')
  process.kill(service, 'SIGKILL')
  await app.press('2')
  await app.saved()

  renameSync(lab.library, `${lab.library}-away`)
  await app.press('3', '4')
  await expect(app.page.locator('.banner')).toContainText(
    /2 changes not saved yet.*no longer there/,
  )
  expect(readdirSync(lab.folder)).not.toContain('library')

  // Playwright cannot drive a page that has died, so the main process reads it.
  const [renderer] = await processesOf(app, 'Tab')
  process.kill(renderer, 'SIGKILL')
  const text = () =>
    app.electron
      .evaluate(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0]
        const isReady = webContents.getURL().endsWith('?crashed') && !webContents.isLoading()
        return isReady ? webContents.executeJavaScript('document.body.innerText') : ''
      })
      .catch(() => '')
  await expect.poll(text).toMatch(/2 changes not saved yet[^]*The window stopped unexpectedly/)
  renameSync(`${lab.library}-away`, lab.library)
  await expect.poll(text).not.toContain('not saved yet')
  expect(labelled(lab)).toBe(5)
})

test('a library is backed up and checked while open, and comes back from damage', async ({
  lab,
  demo,
}) => {
  cpSync(demo.library, lab.library, { recursive: true })
  let app = await lab.launch()
  await app.signIn(RATER)
  await app.openNight('Demo')
  await app.press('1', '2')
  await app.saved()
  const backup = join(lab.folder, 'backup')
  app.answerFileDialog(backup)
  await app.run('Back up the library')
  await app.page.getByText(/Backed up 1 night/).waitFor()
  await app.press('3')
  await app.saved()
  await app.run('Check the library')
  await expect(app.dialog).toContainText('The library is whole')
  await app.quit()

  // The page that lists the settings is the first that the app reads.
  const path = join(lab.library, 'library.sqlite')
  const db = openSqlite(path)
  const page = db
    .prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'settings'")
    .pluck()
    .get()
  db.close()
  const damaged = readFileSync(path).fill(0, (page - 1) * 4096, page * 4096)
  writeFileSync(path, damaged)

  app = await lab.launch()
  await expect(app.dialog).toContainText(/The last good backup is of.*No label is lost/)
  expect(await axeFaults(app, 'recovery')).toEqual([])
  await app.button('Go back to the backup').click()
  await expect(app.dialog).toContainText('The library works again')
  await app.button('Close').click()
  await expect(app.page.getByRole('row', { name: /Demo/ })).toContainText('3 of')
  const [aside] = readdirSync(join(lab.library, 'set-aside'))
  expect(
    readFileSync(join(lab.library, 'set-aside', aside, 'library.sqlite')).equals(damaged),
  ).toBe(true)

  await app.run('Restore a full backup')
  await app.dialog.getByRole('radio', { name: 'In place of this library' }).check()
  app.answerFileDialog(backup)
  await app.button('Choose the backup…').click()
  await expect(app.dialog).toContainText(/Go back to .*holds 1 night/)
  await app.button('Restore').click()
  await expect(app.dialog).toContainText('The backup is restored')
  await app.button('Close').click()
  await expect(app.page.getByRole('row', { name: /Demo/ })).toContainText('2 of')

  // A night that the command line adds shows by itself.
  const bundle = join(lab.folder, 'night.stertor')
  writeFileSync(bundle, gunzipSync(readFileSync('test/fixtures/version-1/night.stertor.gz')))
  lab.cli('merge', bundle)
  await app.button('P-1').waitFor()
})
