import { SOUND_CLASS_IDS } from '../src/core/model/classes'
import { currentEpisode, dragBetween, expect, expectEpisode, test, viewOf } from './fixtures'

/** All in one turn of the page's loop, so that nothing can be drawn or saved in between. */
function burst(app, presses: KeyboardEventInit[]) {
  return app.page.evaluate(
    (all) =>
      all.forEach((press) =>
        document.body.dispatchEvent(new KeyboardEvent('keydown', { ...press, bubbles: true })),
      ),
    presses,
  )
}

test('no key is dropped or misplaced, however fast, and none runs past the end', async ({
  lab,
  app,
}) => {
  const digits = lab.episodes().map((_, i) => ((i * 5) % 8) + 1)
  await burst(
    app,
    [...digits, 1, 2, 3].map((digit) => ({ key: `${digit}`, code: `Digit${digit}` })),
  )
  await app.saved()
  expect(lab.episodes().map((row) => row.class)).toEqual(
    digits.map((digit) => SOUND_CLASS_IDS[digit - 1]),
  )
})

test('keys work on French and Russian keyboards and the number pad', async ({ lab, app }) => {
  await burst(app, [
    { key: 'é', code: 'Digit2' },
    { key: '3', code: 'Digit3', shiftKey: true },
    { key: '4', code: 'Numpad4' },
    { key: '5', code: 'Digit5' },
    { key: 'z', code: 'KeyW', ctrlKey: true },
    { key: 'г', code: 'KeyU' },
    { key: '6', code: 'Digit6' },
    { key: '6', code: 'Digit6', repeat: true },
  ])
  await app.saved()
  expect(
    lab
      .episodes()
      .filter(({ status }) => status === 'label')
      .map((row) => `${row.class} ${row.unsure}`),
  ).toEqual(['post_apnea 0', 'intra_apnea 0', 'hypopnea 0', 'other 1'])
})

test('unsure, notes, clearing and a lab’s own class show in the history', async ({ lab, app }) => {
  await app.run('classes')
  await app.page.keyboard.type('Stridor')
  await app.press('Enter', 'Shift+Digit9', 'ArrowLeft', 'n')
  await app.page.keyboard.type('=1 sounds <i>odd</i>')
  await app.press('Enter')
  await expect(app.page.getByRole('list', { name: 'Labels' })).toContainText(
    /Stridor \?.*=1 sounds <i>odd<\/i>/,
  )
  await app.saved()
  expect(lab.episodes()[0]).toMatchObject({ class: 'stridor', unsure: '1' })
  await app.press('u', 'Backspace')
  await expect(app.page.getByRole('list', { name: 'History' }).getByRole('listitem')).toHaveText([
    /^Cleared/,
    /^Marked: Stridor/,
    /^Noted/,
    /^Labelled: Stridor, unsure/,
  ])
})

test(
  'keys lead to the next unlabelled episode, scored event and disagreement',
  { tag: '@thorough' },
  async ({ app }) => {
    await app.press('1', '1', '1', 'Home', 'j')
    await expectEpisode(app, 4)
    const cursor = app.page.locator('.time-row time')
    await app.press('e')
    const first = await cursor.innerText()
    await app.press('e')
    await expect(cursor).not.toHaveText(first)
    await app.press('Shift+E')
    await expect(cursor).toHaveText(first)

    // With the sound slid off its place, its apneas no longer meet the scored ones.
    await app.press('Control+3')
    await app.page.getByLabel('Offset at the start').fill('200')
    await app.press('Enter', 'Control+Enter')
    await expect(app.region('State of the sync')).toContainText('set by hand')
    await app.press('Control+1', 'Home', 'd')
    await expect(app.region('Episode')).toContainText(/the scoring|the flow/)
    await expect(app.page.locator('[data-track=disagreements]')).toBeVisible()
  },
)

test('episodes are reshaped by keyboard, and it is all undone and redone after a restart', async ({
  lab,
  app,
}) => {
  const shapes = () =>
    lab.episodes().map((row) => [+row.start, +row.end, row.status === 'label' && row.class])
  const before = shapes()
  const right = (count: number) => Array(count).fill('Shift+ArrowRight')
  // In a view of 15 s, the cursor's step is 75 ms.
  await app.press('ArrowUp', 'ArrowUp', ...right(2), 's')
  await app.press('m', ...right(1), 'Shift+I')
  await app.press('ArrowRight', 'Delete')
  await app.press('i', 'ArrowRight', 'ArrowRight', 'o', '6')
  await app.press(
    'Delete',
    'ArrowLeft',
    'Control+z',
    ...right(1),
    'Delete',
    'Shift+ArrowLeft',
    'Escape',
  )
  await app.saved()
  const reshaped = shapes()
  expect(reshaped.slice(0, 5)).toEqual([
    [expect.closeTo(before[0][0] + 0.075, 3), before[0][1], false],
    ...before.slice(2, 5).map(([start, end]) => [start, end, 'other']),
    before[6],
  ])

  await app.press(
    'Home',
    ...right(Math.ceil((before[0][1] - before[0][0]) / 0.075) + 1),
    'i',
    ...right(3),
    'o',
    'a',
  )
  await expectEpisode(app, 2)
  await app.saved()
  const after = shapes()
  expect(after[1][1] - after[1][0]).toBeCloseTo(0.225, 3)
  await app.quit()

  const again = await lab.launch()
  await again.openNight('Demo')
  await again.press(...Array(7).fill('Control+z'))
  await again.saved()
  expect(shapes()).toEqual(before)
  await again.press(...Array(7).fill('Control+Shift+Z'))
  await again.saved()
  expect(shapes()).toEqual(after)
})

test('episodes are drawn, resized and labelled as a range with the mouse', async ({ lab, app }) => {
  const [first, second] = lab.episodes().map(({ start, end }) => ({ start: +start, end: +end }))
  await app.press('ArrowUp', 'ArrowUp')
  const view = await viewOf(app)
  const at = async (track: string, time: number) => {
    const { x, y, width, height } = await app.page
      .locator(`[data-track=${track}] .track-plot`)
      .boundingBox()
    return { x: x + ((time - view.start) / view.seconds) * width, y: y + height / 2 }
  }
  await dragBetween(app, await at('episodes', first.end), await at('episodes', first.end - 0.2))
  await dragBetween(
    app,
    await at('episodes', first.end + 0.1),
    await at('episodes', first.end + 0.3),
  )
  await dragBetween(app, await at('waveform', first.start), await at('waveform', second.end))
  await expect(app.region('Episode')).toContainText('3 episodes selected')
  await app.button('Other').click()
  await app.saved()
  const near = (time: number) => expect.closeTo(time, 1)
  expect(
    lab
      .episodes()
      .slice(0, 4)
      .map((row) => [+row.end, row.status, row.bulk]),
  ).toEqual([
    [near(first.end - 0.2), 'label', '1'],
    [near(first.end + 0.3), 'label', '1'],
    [second.end, 'label', '1'],
    [expect.any(Number), 'proposal', expect.anything()],
  ])
})

test('the queue, a spot check and one acceptance label the whole night', async ({ lab, app }) => {
  const doubtful = parseInt(
    await app
      .region('Review queue')
      .getByText(/^\d+ doubtful$/)
      .innerText(),
  )
  await app.press('q')
  await expect(app.region('Episode').locator('.doubt').first()).toBeVisible()
  await app.press(...Array(doubtful).fill('Enter'))
  await expect(app.region('Review queue')).toContainText(`${doubtful} of ${doubtful}`)

  // The rule never proposes a recovery sound, so these three are errors.
  await app.press('b', '7', '7', 'b')
  await expect(app.page.getByRole('status')).toContainText(
    'Decide each episode of the spot check first',
  )
  await app.press('7', ...Array(27).fill('Enter'))
  await expect(app.dialog).toContainText('3 of 30 wrong 10%; 95% interval 3% to 26%')
  await app.press('Enter', 'Control+2', 'Control+1', 'b')
  await expect(app.dialog).toContainText('3 of 30 wrong')
  await app.press('Tab', 'Enter')
  await app.saved()
  const rows = lab.episodes()
  expect(rows.filter(({ status }) => status !== 'label')).toEqual([])
  expect(rows.filter(({ bulk }) => bulk === '1')).toHaveLength(rows.length - doubtful - 30)
  await app.press('Control+z')
  await expect(app.page.locator('.labelled')).toHaveText(
    `${doubtful + 30} of ${rows.length} labelled`,
  )
})

test('the contact sheet labels one sound, and accepts the rest of its page', async ({
  lab,
  app,
}) => {
  const snores = lab.episodes().filter((row) => row.class === 'snore').length
  await app.press('Control+2')
  await app.drawn()
  await expect(app.button(`Snore ${snores}`)).toHaveAttribute('aria-pressed', 'true')
  const onPage = await app.page.locator('.cell').count()
  await app.press('ArrowRight', '6', 'ArrowLeft', 'w')
  const odd = await currentEpisode(app)
  await app.press('Control+2')
  await expect(app.page.locator('.cell').nth(1)).toHaveAttribute('aria-current', 'true')
  await app.press('Shift+Enter')
  await app.saved()
  const rows = lab.episodes()
  expect(rows[odd - 1]).toMatchObject({ class: 'other', proposal: 'snore', bulk: '0' })
  expect(rows.filter((row) => row.bulk === '1').map((row) => row.class)).toEqual(
    Array(onPage - 1).fill('snore'),
  )
})

test('a key changes nothing that is out of sight, or that a colleague would lose', async ({
  lab,
  app,
}) => {
  const labelled = app.page.locator('.labelled')
  await app.press('PageDown', 'PageDown', '3')
  await expect(labelled).toContainText(/^0 of/)
  await app.press('7', 'm')
  await expect(app.page.getByRole('status')).toContainText('Select both to merge')

  await app.press('End', 'i', 'Control+w')
  await app.openNight('Demo')
  await app.press('o')
  await expect(app.region('Episode')).toContainText('1 episode selected')

  await app.press('Escape', 'Control+2', '6', 'Shift+ArrowRight', 'Control+z')
  await expect(app.page.locator('.cell').first()).toHaveAttribute('aria-current', 'true')
  await expect(app.button(/^Snore \d/)).toHaveAttribute('aria-pressed', 'true')

  await app.press('Control+1', 'q', 'Delete')
  await expect(app.region('Review queue').locator('[aria-current=true]')).toHaveCount(1)

  await app.signIn('Dr Berg')
  await app.press('Home', 'Delete')
  await expect(app.dialog).toContainText('for Dr Aydın too')
  await app.press('Enter', 'Enter')
  await app.saved()
  expect(lab.episodes()[0]).toMatchObject({ class: 'recovery', rater: 'Dr Berg' })
})

test('menus, the palette and the help sheet offer the same action', async ({ app }) => {
  await app.press('F1')
  await expect(app.dialog).toContainText('Last episodeEnd')
  await app.press('Escape')
  await app.run('next episode')
  await expectEpisode(app, 2)
  await app.electron.evaluate(({ Menu }) =>
    Menu.getApplicationMenu().getMenuItemById('next').click(),
  )
  await expectEpisode(app, 3)
})
