import { axeFaults, expect, test } from './fixtures'

for (const theme of ['light', 'dark']) {
  const tag = theme === 'light' ? [] : '@thorough'
  test(`axe finds nothing serious in the ${theme} theme`, { tag }, async ({ app, demo }) => {
    const faults: string[] = []
    const check = async (where: string) => faults.push(...(await axeFaults(app, where)))
    await app.run(`theme ${theme}`)
    await app.press('p', ...'12345678')
    await app.signIn('Dr Berg', 'Blind')
    await app.press('Home', ...'12345677')
    await check('blind')
    await app.signIn('Dr Chen')
    await app.press('ArrowLeft')

    const screens = ['Workbench', 'Contact sheet', 'Sync', 'Agreement', 'Details']
    for (const screen of screens) {
      await app.page.getByRole('navigation').getByRole('button', { name: screen }).press('Enter')
      await check(screen)
    }
    await app.press('Control+1', 'q')
    await check('queue')
    for (const command of [
      'keys on this',
      'tracks',
      'go to a clock',
      'note',
      'classes',
      'rater and',
      'export the labels',
      'import labels',
      'save a bundle',
      'remove this',
    ]) {
      await app.run(command)
      await expect(app.dialog).toBeVisible()
      await check(command)
      await app.press('Escape')
    }
    await app.press('Control+k')
    await check('palette')
    await app.press('Escape', 'Control+w')
    await app.button('Demo').waitFor()
    await check('studies')
    await app.drop(demo.folder)
    await app.dialog.waitFor()
    await check('import')
    expect(faults).toEqual([])
  })
}
