import { dragBetween, expect, listen, pictureTime, test, viewOf } from './fixtures'

test('the view goes from the night to the samples, by keys, wheel and drag', async ({
  lab,
  app,
}) => {
  const seconds = async () => (await viewOf(app)).seconds
  for (const [key, wanted] of [
    ['x', 120],
    ['x', 300],
    ['x', 30],
    ['f', 720],
    ['ArrowUp', 360],
  ] as const) {
    await app.press(key)
    expect(await seconds()).toBeCloseTo(wanted, 1)
  }
  await app.press(...Array(20).fill('ArrowUp'))
  await app.drawn()
  expect((await seconds()) * 16_000).toBeCloseTo(32, 0)

  await app.button('30 s').click()
  const { start } = await viewOf(app)
  await app.press('PageDown')
  expect((await viewOf(app)).start).toBeCloseTo(start + 30, 1)

  const plot = await app.page.locator('[data-track=waveform] .track-plot').boundingBox()
  const at = (share: number, y = plot.y + 10) => ({ x: plot.x + share * plot.width, y })
  await dragBetween(app, at(0.75, plot.y - 10), at(0.25, plot.y - 10))
  expect((await viewOf(app)).start).toBeCloseTo(start + 45, 0)
  await app.page.keyboard.down('Control')
  await dragBetween(app, at(0.25), at(0.75))
  await app.page.keyboard.up('Control')
  expect(await seconds()).toBeCloseTo(15, 0)
  await app.page.mouse.wheel(0, 200)
  await expect.poll(seconds).toBeGreaterThan(25)

  const late = lab.episodes().at(-10)
  const clock = late.clock.slice(11, 19)
  await app.press('g')
  await app.page.keyboard.type(clock)
  await app.press('Enter')
  await expect(app.page.locator('.time-row time')).toContainText(clock)
  await expect
    .poll(async () => Math.abs(+late.start - 0.5 - (await pictureTime(app))))
    .toBeLessThanOrEqual(0.55)
})

test(
  'tracks are ordered, resized, scaled and hidden, and stay so',
  { tag: '@thorough' },
  async ({ lab, app }) => {
    const order = (of = app) =>
      of.page.locator('[data-track]').evaluateAll((all) => all.map(({ dataset }) => dataset.track))
    const box = (track: string, of = app) =>
      of.page.locator(`[data-track="${track}"]`).boundingBox()
    const waveform = await box('waveform')
    const episodes = await box('episodes')
    await dragBetween(app, { x: 40, y: episodes.y + 15 }, { x: 40, y: waveform.y + 5 })
    await dragBetween(
      app,
      { x: 40, y: waveform.y + episodes.height },
      { x: 40, y: waveform.y + episodes.height + 20 },
    )
    await app.press('t')
    for (const control of [app.button('Move Spectrogram up'), app.button('Enlarge Waveform')])
      await control.press('Enter')
    await app.dialog.getByRole('checkbox', { name: 'Sleep stage' }).press('Space')
    await app.press('Escape')
    const arranged = await order()
    expect(arranged.slice(0, 3)).toEqual(['episodes', 'spectrogram', 'waveform'])
    expect(arranged).not.toContain('stages')
    await app.quit()

    const again = await lab.launch()
    await again.openNight('Demo')
    expect(await order(again)).toEqual(arranged)
    expect(
      Math.abs((await box('episodes', again)).height - episodes.height - 20),
    ).toBeLessThanOrEqual(1)
    await again.press('t')
    await expect(again.dialog.getByRole('row', { name: /Waveform/ })).toContainText('2×')
  },
)

test('an episode plays alone, in context, looped, slower, levelled and denoised', async ({
  app,
}) => {
  const hear = await listen(app)
  await app.press('p', ...Array(5).fill('ArrowRight'), 'l')
  // While it loops, each switch plays it again.
  const alone = await hear('Space')
  expect(alone).toMatchObject({ speed: 1, loops: true })
  const inContext = await hear('c')
  expect(inContext.seconds).toBeCloseTo(alone.seconds + 5.7, 2)
  expect((await hear('r')).power).toBeLessThan(inContext.power)
  await hear('r')
  expect((await hear('v')).power).not.toBeCloseTo(inContext.power, 6)
  await hear('Control+ArrowDown')
  expect((await hear('Control+ArrowDown')).speed).toBe(0.5)
  for (const speed of ['0.5×', '0.75×', '1×', '1.5×']) await app.button(speed).click()
  await app.press('Space')
  await expect(app.page.locator('.playhead')).toHaveCount(0)

  let before = NaN
  await expect.poll(async () => (before = await pictureTime(app))).not.toBeNaN()
  expect(await hear('Shift+Space')).toMatchObject({ speed: 2, seconds: 20 })
  await expect.poll(() => pictureTime(app)).toBeGreaterThan(before + 4)
})
