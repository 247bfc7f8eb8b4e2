import { checkLimit } from '../../core/limits'
import { blaming } from './file-errors'
import { fileSource } from './file-source'

/** A file past `maxBytes` is refused unread, and so is a pipe or a device, which has no end. */
export function readWhole(path: string, maxBytes: number, what: string): Buffer {
  return blaming(path, () => {
    const source = fileSource(path)
    checkLimit(source.size, maxBytes, 'MB', `Check that it is ${what}.`)
    const { buffer, byteOffset, length } = source.read(0, source.size)
    return Buffer.from(buffer, byteOffset, length)
  })
}
