import { protocol } from 'electron'
import { extname, join } from 'node:path'
import { serveFile } from './serve-file'
import type { Workers } from './workers'

export const SCHEME = 'stertor'
export const APP_ORIGIN = `${SCHEME}://app`

const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; " +
  "media-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

const PAGE_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

const PAGE_FILE = /^\/(index\.html|assets\/\w[\w.-]*)$/

/** A study's id, the number of a part and, for a transcoded picture, of a stretch. Never a path. */
const PICTURE = /^\/picture\/([0-9a-f]{12})\/(\d{1,5})(?:\/(\d{1,7}))?$/

/** Must run before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, stream: true } },
  ])
}

async function respond(request: Request, workers: Workers): Promise<Response | null> {
  const { host, pathname } = new URL(request.url)
  if (host !== 'app') return null
  if (PAGE_FILE.test(pathname)) {
    return serveFile(join(import.meta.dirname, '..', 'renderer', pathname), request, {
      'Content-Type': PAGE_TYPES[extname(pathname)] ?? 'application/octet-stream',
      'Content-Security-Policy': CONTENT_SECURITY_POLICY,
    })
  }
  const [, id, part, stretch] = PICTURE.exec(pathname) ?? []
  if (!id) return null
  const file = await workers.query('pictureFile', [
    id,
    Number(part),
    stretch ? Number(stretch) : null,
  ])
  // Chromium tells the container by its content. `no-store` keeps patients out of its cache.
  const headers = { 'Content-Type': 'video/mp4', 'Cache-Control': 'no-store' }
  return 'value' in file ? serveFile(file.value as string, request, headers) : null
}

export function serveProtocol(workers: Workers): void {
  protocol.handle('file', () => new Response(null, { status: 404 }))
  protocol.handle(SCHEME, async (request) => {
    const response = await respond(request, workers).catch(() => null)
    return response ?? new Response(null, { status: 404 })
  })
}
