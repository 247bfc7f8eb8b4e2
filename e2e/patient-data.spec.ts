import { copyFileSync, cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import Database from 'better-sqlite3'
import { SURNAME, hostile, hostileFileName } from '../test/hostile-text'
import { expect, pictureTime, test } from './fixtures'

test(
  'a user’s text stays text in the window, and reaches no log, cache or temporary file',
  { tag: '@day' },
  async ({ lab, demo }) => {
    const [patient, rater, note, event] = ['patient', 'rater', 'note', 'event'].map(hostile)
    const labClass = `<img src=x>${SURNAME}`
    const [video, scoring] = ['.mp4', '.txt'].map((end) => join(lab.folder, hostileFileName(end)))
    copyFileSync(demo.video, video)
    writeFileSync(scoring, `Start\tDuration\tEvent\n1\t30\t${event}\n60\t12\tApnea\n`)
    cpSync(demo.library, lab.library, { recursive: true })
    const { study: id } = lab.cli('import', video, scoring, `--patient=../${patient}`)

    // With the profile, these are all the places to which the system lets an app write unasked.
    const home = `${lab.library}-home`
    const places = ['HOME', 'TMPDIR', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'XDG_DATA_HOME']
    mkdirSync(home)
    const app = await lab.launch(
      lab.library,
      Object.fromEntries(places.map((name) => [name, home])),
    )
    const { page } = app
    async function expectAsText(where, ...texts: string[]) {
      for (const text of texts) await expect(where).toContainText(text)
      await expect(page.locator('img[src=x]')).toHaveCount(0)
    }

    await app.drop(video, scoring)
    await expectAsText(app.dialog, basename(video), event)
    await app.press('Escape')
    await app.signIn(rater)
    await app.openNight(`../${patient}`)
    await expect.poll(() => pictureTime(app)).toBeGreaterThanOrEqual(0)
    await app.run('classes')
    await page.keyboard.type(labClass)
    await app.press('Enter', 'Digit9', 'ArrowLeft', 'n')
    // Typed, and misspelt, as a spell checker would want it.
    await page.keyboard.type(`${note} snoaring lowdly`)
    await app.press('Enter')
    await expectAsText(page.getByRole('list', { name: 'Labels' }), rater, labClass, note)
    await app.saved()

    await app.press('Control+5')
    await expectAsText(app.region('Page 1'), patient)
    await app.electron.evaluate(
      ({ dialog }, filePath) => {
        dialog.showSaveDialog = async (_, { defaultPath }) => {
          globalThis.offered = defaultPath
          return { canceled: false, filePath }
        }
      },
      join(lab.folder, 'report.pdf'),
    )
    await app.button('Save as PDF…').click()
    await expect(page.getByRole('status')).toContainText('report.pdf')
    const [offered, documents] = await app.electron.evaluate(({ app }) => [
      globalThis.offered,
      app.getPath('documents'),
    ])
    expect(dirname(offered)).toBe(documents)
    expect(basename(offered)).toMatch(/^\w[\w.-]*Zwickau[\w.-]*\.pdf$/)

    // A fault in Stertor itself is logged, and this one's message names the patient.
    const db = new Database(join(lab.library, 'library.sqlite'))
    db.exec(
      `CREATE TRIGGER refuse BEFORE UPDATE ON studies BEGIN SELECT RAISE(FAIL, '${SURNAME}'); END`,
    )
    db.close()
    await page.evaluate((study) => window.stertor.call('changePatient', [study, 'P-1']), id)
    await expect.poll(() => app.log).toContain('SQLITE_CONSTRAINT_TRIGGER')

    const middleOf = (bytes: Buffer) => bytes.subarray(bytes.length >> 1).subarray(0, 64)
    const secrets = [
      Buffer.from(SURNAME),
      Buffer.from(SURNAME, 'utf16le'),
      middleOf(readFileSync(video)),
      middleOf(readFileSync(join(lab.library, 'studies', id, 'sound.s16'))),
      Buffer.from('%PDF-'),
    ]
    const holdersIn = (folder: string) =>
      readdirSync(folder, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => join(entry.parentPath, entry.name))
        .filter((path) => secrets.some((secret) => readFileSync(path).includes(secret)))
    await app.quit()
    expect(app.log).not.toContain(SURNAME)
    expect(readdirSync(home, { recursive: true }).join()).toContain('Preferences')
    expect(holdersIn(home)).toEqual([])
    expect(holdersIn(lab.library).map((path) => basename(path))).toEqual(
      expect.arrayContaining(['library.sqlite', 'sound.s16']),
    )
  },
)
