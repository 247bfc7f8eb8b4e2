import { execFile } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { locateFfmpeg } from '../src/library/media/locate-ffmpeg'
import { DESKTOP_SCHEMAS, JOB_SCHEMAS, QUERY_SCHEMAS } from '../src/main/schemas'
import { expect, test } from './fixtures'
import { CAN_WATCH, networkCallsDuring, watched } from './network-watch'

const REFUSED = { failure: 'Stertor refused a malformed request.', cancelled: false }

/** On the loopback address, by TCP and by UDP. */
async function startListener() {
  const heard: string[] = []
  const tcp = createServer((socket) => (heard.push('tcp'), socket.destroy())).listen(0, '127.0.0.1')
  const udp = createSocket('udp4', () => heard.push('udp')).bind(0, '127.0.0.1')
  await Promise.all([once(tcp, 'listening'), once(udp, 'listening')])
  for (const server of [tcp, udp]) server.unref()
  const [tcpPort, udpPort] = [tcp, udp].map((server) => (server.address() as AddressInfo).port)
  return { heard, tcpPort, udpPort }
}

// The fixtures fail a test of the working day if the watch sees a network call. This shows that it can.
test('the network watch sees a connection by the app, or by a program that another starts', async ({
  lab,
}) => {
  test.skip(!CAN_WATCH && !process.env.CI, 'Nothing here was watched: that takes strace, on Linux.')
  const { heard, tcpPort, udpPort } = await startListener()
  const byApp = await networkCallsDuring(async () => {
    const app = await lab.launch()
    await app.electron.evaluate(
      (_, port) => void process.mainModule.require('node:net').connect(port, '127.0.0.1'),
      tcpPort,
    )
    await expect.poll(() => heard).toEqual(['tcp'])
    await app.quit()
  })
  expect(byApp.join()).toContain(`htons(${tcpPort})`)

  const byChild = await networkCallsDuring(() => {
    const { program, env } = watched('sh')
    const send = `"$0" -f lavfi -i anullsrc -t 0.01 -f s16le udp://127.0.0.1:${udpPort}; true`
    const options = { env: { ...process.env, ...env } }
    return promisify(execFile)(program, ['-c', send, locateFfmpeg()], options)
  })
  await expect.poll(() => heard).toContain('udp')
  expect(byChild.join()).toContain('SOCK_DGRAM')
})

test(
  'the page can reach nothing but its own files, its videos and well-formed calls',
  { tag: '@day' },
  async ({ lab, app, demo }) => {
    const { page } = app
    const { id } = lab.cli('studies').studies[0]
    const call = (...args: unknown[]) => page.evaluate((all) => window.stertor.call(...all), args)

    await test.step('it has no Node, no permission and no spell checker', async () => {
      expect(
        await page.evaluate(async () => [
          typeof require,
          typeof process,
          Object.keys(window.stertor),
          window.open('about:blank'),
          await Notification.requestPermission(),
          (await navigator.permissions.query({ name: 'microphone' })).state,
          'loadURL' in document.createElement('webview'),
        ]),
      ).toEqual([
        ...['undefined', 'undefined', ['call', 'onNotice', 'pathOf']],
        ...[null, 'denied', 'denied', false],
      ])
      expect(
        await app.electron.evaluate(({ BrowserWindow }) => {
          const { webContents } = BrowserWindow.getAllWindows()[0]
          const spellChecker = webContents.session.isSpellCheckerEnabled()
          const webRtc = webContents.getWebRTCIPHandlingPolicy()
          return { ...webContents.getLastWebPreferences(), spellChecker, webRtc }
        }),
      ).toMatchObject({
        ...{ sandbox: true, contextIsolation: true, webSecurity: true, spellChecker: false },
        ...{ nodeIntegration: false, webviewTag: false, webRtc: 'disable_non_proxied_udp' },
        ...{ allowRunningInsecureContent: false, experimentalFeatures: false },
      })
    })

    await test.step('it runs no inline script', async () => {
      await page.evaluate(() => {
        const script = Object.assign(document.createElement('script'), {
          text: 'window.ran = true',
        })
        document.body.append(script)
      })
      await expect.poll(() => app.faults.join()).toContain('Content Security Policy')
      expect(await page.evaluate(() => window.ran)).toBeUndefined()
    })

    await test.step('every call refuses what does not fit its schema', async () => {
      const names = Object.keys({ ...QUERY_SCHEMAS, ...JOB_SCHEMAS, ...DESKTOP_SCHEMAS })
      const calls = [
        ...names.flatMap((name) =>
          [null, id, { length: 0 }, [NaN], Array(9).fill(id)].map((args) => [name, args, 1]),
        ),
        ...['constructor', '__proto__', 'pictureFile', null].map((name) => [
          name,
          [id, 0, null],
          1,
        ]),
        ['openStudy', ['../..', '', 'none']],
        ['removeSet', ['../studies', true]],
        ['readSound', [id, { start: 0, end: 1e9 }, { levelAboveDb: null, denoised: false }]],
        ['changePatient', [id, 'x'.repeat(101)]],
        ['mergeBundle', ['night.stertor'], 1],
        ['mergeBundle', [`${demo.video}\0`], 1],
        ['readReport', [id], 'first'],
      ]
      const outcomes = await page.evaluate(
        (all) => Promise.all(all.map((args) => window.stertor.call(...args))),
        calls,
      )
      expect(calls.filter((_, i) => outcomes[i].failure !== REFUSED.failure)).toEqual([])
    })

    await test.step('an export writes only where the user has just said, and once', async () => {
      const [chosen, other] = ['chosen.html', 'other.html'].map((name) => join(lab.folder, name))
      expect(await call('exportAudit', [chosen, id], 1)).toEqual(REFUSED)
      app.answerFileDialog(chosen)
      await call('chooseSavePath', ['Save', 'report.html'])
      expect(await call('exportReport', [other, 'first', 'html'])).toEqual(REFUSED)
      await call('exportReport', [chosen, 'first', 'html'])
      expect(await call('exportReport', [chosen, 'second', 'html'])).toEqual(REFUSED)
      expect([readFileSync(chosen, 'utf8'), existsSync(other)]).toEqual(['first', false])
    })

    await test.step('the protocol serves by id, and never by path', async () => {
      const served = ['index.html', `picture/${id}/0`].map((path) => `stertor://app/${path}`)
      const refused = [
        ...[
          '../main/index.cjs',
          'assets/../../main/index.cjs',
          'assets/..%2f..%2fmain%2findex.cjs',
          'assets/%2e%2e/%2e%2e/main/index.cjs',
          'assets/..%5c..%5cmain%5cindex.cjs',
          'index.html%00',
          demo.video,
          `picture/${demo.video}`,
          `picture/${encodeURIComponent(demo.video)}/0`,
          `picture/${id}/0/..%2f..%2flibrary.sqlite`,
          `picture/${id}/sound.s16`,
          `picture/${id}/-1`,
          `picture/${id}/1`,
          'picture/000000000000/0',
        ].map((path) => `stertor://app/${path}`),
        `stertor://other/picture/${id}/0`,
        pathToFileURL(demo.video).href,
      ]
      // Asked from the main process, so that the page's policy does not answer first.
      const answered = await app.electron.evaluate(
        async ({ net }, urls) => {
          const answers = await Promise.all(urls.map((url) => net.fetch(url).catch(() => null)))
          return urls.filter((_, i) => answers[i]?.ok)
        },
        [...served, ...refused],
      )
      expect(answered).toEqual(served)
    })

    // WebRTC and preconnecting are not tried: either makes Chromium look up its route to a public address.
    await test.step('it can make no request, and cannot navigate', async () => {
      const { heard, tcpPort } = await startListener()
      await page.evaluate(async (host) => {
        const failure = (target) => new Promise((done) => target.addEventListener('error', done))
        await Promise.allSettled([
          fetch(`http://${host}/`),
          failure(new WebSocket(`ws://${host}/`)),
          failure(Object.assign(new Image(), { src: `http://${host}/` })),
        ])
      }, `127.0.0.1:${tcpPort}`)
      expect(heard).toEqual([])
      const isStopped = app.electron.evaluate(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0]
        void webContents.executeJavaScript("location.href = 'stertor://other/'")
        return new Promise((done) =>
          webContents.once('will-navigate', (event) => done(event.defaultPrevented)),
        )
      })
      expect(await isStopped).toBe(true)
    })
    app.faults.length = 0
  },
)
