import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { Readable } from 'node:stream'

/** The first and last byte that a Range header asks for. Null where it lies outside the file. */
function byteRange(header: string, size: number): [number, number] | null {
  const [, from = '', to = ''] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? []
  if (from === '' && to === '') return null
  const first = from === '' ? Math.max(0, size - Number(to)) : Number(from)
  const last = from === '' || to === '' ? size - 1 : Math.min(Number(to), size - 1)
  return first <= last ? [first, last] : null
}

/** Chromium can seek in a video only if its ranges are answered. */
export async function serveFile(
  path: string,
  request: Request,
  headers: Record<string, string>,
): Promise<Response> {
  const { size } = await stat(path)
  const header = request.headers.get('range')
  const range = byteRange(header ?? 'bytes=0-', size)
  if (!range)
    return new Response(null, { status: 416, headers: { 'Content-Range': `bytes */${size}` } })
  const [start, end] = range
  return new Response(Readable.toWeb(createReadStream(path, { start, end })) as ReadableStream, {
    status: header === null ? 200 : 206,
    headers: {
      ...headers,
      'Accept-Ranges': 'bytes',
      'Content-Length': String(end - start + 1),
      ...(header !== null && { 'Content-Range': `bytes ${start}-${end}/${size}` }),
    },
  })
}
