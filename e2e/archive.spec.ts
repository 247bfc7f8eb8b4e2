import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ROOT } from '../scripts/setup/shell'
import { DAMAGED_SOUND, writeArchive } from '../test/small-archive'
import { stertor } from './app'
import { axeFaults, expect, readCsv, test } from './fixtures'

const PROGRAM = join(ROOT, 'bin', 'stertor.js')

test('a folder becomes a queue, which outlasts the app and ends with what failed', async ({
  lab,
}) => {
  const archive = join(lab.folder, 'archive')
  const [, , { sound }] = writeArchive(archive, ['Ann/night 1', 'Ann/night 2', 'Bo/night 1'])
  const whole = readFileSync(sound)
  writeFileSync(sound, DAMAGED_SOUND)

  let app = await lab.launch()
  app.answerFileDialog(archive)
  await app.press('Control+Shift+O')
  await expect(app.dialog).toContainText('3 nights found')
  await expect(app.region('Night 2').getByRole('row')).toHaveCount(3)
  await app.dialog.getByRole('radio', { name: 'Each folder' }).check()
  await expect(app.dialog).toContainText('3 nights of 2 patients')
  await app.button('Import 3 nights').click()
  await expect(app.region('Import queue')).toBeVisible()
  await lab.apps.pop().quit()

  app = await lab.launch()
  const queue = app.region('Import queue')
  await expect(queue).toContainText('Import finished')
  await expect(queue.getByRole('row').last()).toContainText(/Bo.night 1.*room\.wav: .*damaged/)
  expect(await axeFaults(app, 'queue')).toEqual([])
  const table = join(lab.folder, 'failed.csv')
  app.answerFileDialog(table)
  await app.button('Save as CSV…').click()
  await expect(app.page.getByRole('status')).toContainText('1 failed night')
  expect(readCsv(table)).toMatchObject([{ night: sound, why: expect.stringContaining('damaged') }])

  writeFileSync(sound, whole)
  await app.button('Try again').click()
  await app.button('Close').click()
  await expect(queue).toBeHidden()
  await expect(app.page.getByRole('row')).toHaveCount(4)
  expect(new Set(lab.cli('studies').studies.map(({ patient }) => patient)).size).toBe(2)

  const bundles = join(lab.folder, 'bundles')
  stertor('pack', sound, '--out', bundles)
  await app.drop(bundles)
  await expect(app.dialog.getByRole('button', { name: 'Import' })).toBeFocused()
  await app.press('Enter')
  await expect(app.page.getByRole('status')).toContainText('already had all of this bundle')
})

test(
  'on the command line, a queue outlasts the death of a night and its own',
  { tag: '@thorough' },
  async () => {
    test.skip(process.platform === 'win32', 'It finds the night’s process with pgrep.')
    const folder = mkdtempSync(join(tmpdir(), 'stertor-e2e-'))
    const [archive, library] = ['archive', 'library'].map((name) => join(folder, name))
    const [first, second] = writeArchive(archive, ['1', '2', '3'])
    const inLibrary = ['--jobs', '1', '--library', library, '--json']
    const queue = spawn(process.execPath, [PROGRAM, 'import', archive, ...inLibrary])
    const nightProcess = () =>
      spawnSync('pgrep', ['-P', `${queue.pid}`, '-f', 'queue-night'], { encoding: 'utf8' }).stdout
    const secondDone = new Promise((done) =>
      queue.stderr.on(
        'data',
        (text) => `${text}`.includes('2 of 3') && done(queue.kill('SIGKILL')),
      ),
    )
    let night = ''
    await expect.poll(() => (night = nightProcess()), { intervals: [20] }).not.toBe('')
    process.kill(Number(night), 'SIGKILL')
    await Promise.all([secondDone, once(queue, 'close')])

    // A finished night is not read again.
    renameSync(second.folder, join(folder, 'gone'))
    const resumed = spawnSync(process.execPath, [PROGRAM, 'queue', ...inLibrary], {
      encoding: 'utf8',
    })
    expect(resumed.status).toBe(1)
    expect(JSON.parse(resumed.stdout)).toMatchObject({
      waiting: 0,
      studies: [expect.any(String), expect.any(String)],
      failed: [
        { files: first.paths, why: expect.stringContaining('stopped unexpectedly (SIGKILL)') },
      ],
    })
    rmSync(folder, { recursive: true, maxRetries: 5 })
  },
)
