import { BrowserWindow, app, session } from 'electron'
import { randomUUID } from 'node:crypto'
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { logFault } from './log'
import { APP_ORIGIN, SCHEME, registerScheme } from './protocol'
import { lockDown } from './security'

const PAGE = `${APP_ORIGIN}/print`

/** The window's own typeface, so that the pages break alike on every machine. Each file has some scripts. */
function fontFaces(): string {
  const assets = join(import.meta.dirname, '..', 'renderer', 'assets')
  return readdirSync(assets)
    .filter((name) => /^inter-.*\.woff2$/.test(name))
    .map(
      (name) =>
        `@font-face { font-family: 'Inter Variable'; font-weight: 100 900; src: url(data:font/woff2;base64,${readFileSync(join(assets, name), 'base64')}) }`,
    )
    .join('')
}

/** In a hidden window that runs no script and can load nothing else. */
export async function printToPdf(html: string): Promise<Buffer> {
  const own = session.fromPartition(randomUUID())
  const page = html.replace('<style>', () => `<style>${fontFaces()}`)
  own.protocol.handle(
    SCHEME,
    () => new Response(page, { headers: { 'Content-Type': 'text/html; charset=utf-8' } }),
  )
  own.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: url !== PAGE && !url.startsWith('data:') }),
  )
  const window = new BrowserWindow({
    show: false,
    webPreferences: { session: own, sandbox: true, javascript: false, offscreen: true },
  })
  try {
    await window.loadURL(PAGE)
    return await window.webContents.printToPDF({
      preferCSSPageSize: true,
      printBackground: true,
      generateTaggedPDF: true,
    })
  } finally {
    window.destroy()
    own.protocol.unhandle(SCHEME)
  }
}

/** For the command line, which has no Chromium of its own. */
export async function printFileAndExit(htmlPath: string): Promise<void> {
  app.setPath('userData', `${htmlPath}.profile`)
  app.disableHardwareAcceleration()
  app.on('window-all-closed', () => null)
  registerScheme()
  lockDown()
  try {
    await app.whenReady()
    writeFileSync(`${htmlPath}.pdf`, await printToPdf(readFileSync(htmlPath, 'utf8')))
    app.exit(0)
  } catch (error) {
    logFault(error)
    app.exit(1)
  }
}
