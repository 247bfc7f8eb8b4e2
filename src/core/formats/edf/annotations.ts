import { MAX_EDF_ANNOTATIONS, checkLimit } from '../../limits'
import { decodeEdfText } from './text'

export interface Annotation {
  onset: number
  duration: number
  text: string
}

export interface RecordAnnotations {
  /** From the time-keeping entry, which opens a record's first annotation channel. */
  recordOnset: number | null
  annotations: Annotation[]
  unreadable: number
}

export const END_OF_TEXT = '\x14'
export const BEFORE_DURATION = '\x15'

const STAMP = new RegExp(`^([+-]\\d+(?:\\.\\d*)?)(?:${BEFORE_DURATION}(\\d+(?:\\.\\d*)?)?)?$`)

export function checkAnnotationCount({ length }: readonly Annotation[]): void {
  checkLimit(length, MAX_EDF_ANNOTATIONS, 'annotations', 'Export one night’s events.')
}

/** Reads one record's time-stamped annotation lists. */
export function parseAnnotationLists(bytes: Uint8Array): RecordAnnotations {
  const result: RecordAnnotations = { recordOnset: null, annotations: [], unreadable: 0 }
  const used = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1)
  const lists = decodeEdfText(used).split('\0').filter(Boolean)
  lists.forEach((list, listIndex) => {
    const [first, ...texts] = list.split(END_OF_TEXT)
    let stamp = STAMP.exec(first)
    if (!stamp) {
      result.unreadable++
      return
    }
    if (listIndex === 0 && texts[0] === '') result.recordOnset = Number(stamp[1])
    for (const [index, text] of texts.entries()) {
      // Some writers leave out the zero between lists, so a further stamp stands among the texts.
      const nextStamp: RegExpExecArray | null = texts[index + 1] ? STAMP.exec(text) : null
      if (nextStamp) stamp = nextStamp
      else if (text !== '') {
        result.annotations.push({ onset: Number(stamp[1]), duration: Number(stamp[2] ?? 0), text })
        checkAnnotationCount(result.annotations)
      }
    }
  })
  return result
}
