import { AUDIO_RATE_HZ } from '../model/audio'

const HEADER_BYTES = 44

/** A mono WAV file with nothing in its header but the format. */
export function wavFile(pcm: Int16Array): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + pcm.byteLength)
  const view = new DataView(bytes.buffer)
  const putText = (at: number, text: string): void =>
    [...text].forEach((letter, i) => view.setUint8(at + i, letter.charCodeAt(0)))
  putText(0, 'RIFF')
  view.setUint32(4, bytes.length - 8, true)
  putText(8, 'WAVEfmt ')
  view.setUint32(16, 16, true)
  // Plain PCM, in one channel.
  view.setUint16(20, 1, true)
  view.setUint16(22, 1, true)
  view.setUint32(24, AUDIO_RATE_HZ, true)
  view.setUint32(28, 2 * AUDIO_RATE_HZ, true)
  view.setUint16(32, 2, true)
  view.setUint16(34, 16, true)
  putText(36, 'data')
  view.setUint32(40, pcm.byteLength, true)
  new Int16Array(bytes.buffer, HEADER_BYTES).set(pcm)
  return bytes
}
