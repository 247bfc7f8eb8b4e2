const utf8 = new TextDecoder('utf-8')
const latin1 = new TextDecoder('latin1')

/** The standard asks for ASCII or UTF-8, and devices also write Latin-1. */
export function decodeEdfText(bytes: Uint8Array): string {
  const text = utf8.decode(bytes)
  const firstFault = text.indexOf('\uFFFD')
  if (firstFault === -1) return text
  // A field's end may cut a UTF-8 character in two. Alone, that byte is more likely Latin-1.
  const head = text.slice(0, firstFault)
  const isCutUtf8 = firstFault === text.length - 1 && /[^ -~]/.test(head)
  return isCutUtf8 ? head : latin1.decode(bytes)
}
