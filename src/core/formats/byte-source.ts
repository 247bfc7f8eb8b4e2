/** A file's bytes, read on request, so that a parser needs neither Node nor the whole file. */
export interface ByteSource {
  size: number
  /** Gives fewer bytes than asked for where the file ends. */
  read(offset: number, length: number): Uint8Array
}

export function sourceOfBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) }
}
