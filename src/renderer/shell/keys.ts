const IS_MAC = navigator.userAgent.includes('Mac OS')

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>

/**
 * Digits go by their place, since AZERTY needs Shift for them. Latin letters go by what is printed
 * on the key, and the letters of other scripts by their place.
 */
function keyOf({ key, code }: KeyPress): string {
  if (code.startsWith('Digit')) return code.slice(-1)
  if (/^[a-z]$/i.test(key)) return key.toUpperCase()
  if (code.startsWith('Key') && /^[^ -~]$/u.test(key)) return code.slice(-1)
  return key === ' ' ? 'Space' : key
}

/** Such as `Mod+Shift+Z`, where Mod is Ctrl or, on a Mac, Command. */
export function chordOf(press: KeyPress): string {
  const key = keyOf(press)
  // Whether a digit, or a sign such as ?, takes Shift depends on the layout.
  const isSign = /^[^A-Z0-9]$/.test(key)
  const isShiftedDigit = /^\d$/.test(press.key)
  return [
    (press.ctrlKey || press.metaKey) && 'Mod',
    press.altKey && 'Alt',
    press.shiftKey && !isSign && !isShiftedDigit && 'Shift',
    key,
  ]
    .filter(Boolean)
    .join('+')
}

const SHOWN_AS: Record<string, string> = {
  Mod: IS_MAC ? '⌘' : 'Ctrl',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
}

export function showChord(chord: string): string {
  return chord.replace(/[A-Za-z]{2,}/g, (word) => SHOWN_AS[word] ?? word)
}
