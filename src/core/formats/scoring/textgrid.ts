import { FormatError } from '../../errors'
import { assemble, type Entry } from './assemble'
import type { ScoringFormat } from './scoring'
import { badValue, numberAt } from './values'

const HEADER = /^\s*File type *= *"ooTextFile[^"\n]*"\s+(?:Object class *= *)?"TextGrid"/im

/** A quoted text, a comment, an index in brackets, a word or a line's end. */
const TOKEN = /"[^"]*"|![^\n]*|\[[^\]\n]{0,12}\]|[^\s"=[]+|\n/g

interface Value {
  place: string
  text: string
  isQuoted: boolean
}

/** The long form only adds names to the short form's values, so one reader serves both. */
function valuesOf(text: string, from: number): Value[] {
  const values: Value[] = []
  let line = text.slice(0, from).split('\n').length
  let quoteEnd = -1
  for (const { 0: token, index } of text.slice(from).matchAll(TOKEN)) {
    const place = `line ${line}`
    if (token.startsWith('"')) {
      // Two quotation marks in a row stand for one within the text.
      if (index === quoteEnd) values[values.length - 1].text += token.slice(0, -1)
      else values.push({ place, text: token.slice(1, -1), isQuoted: true })
      quoteEnd = index + token.length
    } else if (/^[\d.+<-]/.test(token)) values.push({ place, text: token, isQuoted: false })
    line += token.split('\n').length - 1
  }
  return values
}

class Reader {
  private position = 0

  constructor(private readonly values: readonly Value[]) {}

  get isAtEnd(): boolean {
    return this.position === this.values.length
  }

  next(): Value {
    if (this.isAtEnd) throw new FormatError('it ends within a tier. Copy or save it again.')
    return this.values[this.position++]
  }

  number(what: string): number {
    const { place, text, isQuoted } = this.next()
    if (isQuoted) throw badValue(place, what, `'${text}'`, 'a number')
    return numberAt(place, what, text)
  }

  quoted(what: string): Value {
    const value = this.next()
    if (!value.isQuoted) throw badValue(value.place, what, value.text, 'in quotation marks')
    return value
  }
}

function readTier(reader: Reader, into: Entry[]): void {
  const kind = reader.quoted('the kind of tier')
  const holdsPoints = /^TextTier$/i.test(kind.text)
  if (!holdsPoints && !/^IntervalTier$/i.test(kind.text)) {
    throw badValue(kind.place, 'the kind of tier', kind.text, 'IntervalTier or TextTier')
  }
  reader.quoted("the tier's name")
  reader.number("the tier's start")
  reader.number("the tier's end")
  for (let left = reader.number("the tier's size"); left > 0; left--) {
    const start = reader.number('the start')
    const end = holdsPoints ? start : reader.number('the end')
    const { place, text } = reader.quoted('the label')
    if (!holdsPoints && text.trim() !== '') into.push({ place, label: text, start, end })
  }
}

export const textGrid: ScoringFormat = {
  id: 'textgrid',
  name: 'Praat TextGrid',
  recognises: (text) => HEADER.test(text.trimStart().slice(0, 500)),
  read(text, choices) {
    const from = text.search(/"TextGrid"/i) + '"TextGrid"'.length
    const reader = new Reader(valuesOf(text, from))
    reader.number('the start')
    const duration = reader.number('the end')
    const hasTiers = /^<exists>$/i.test(reader.next().text)
    const entries: Entry[] = []
    for (let left = hasTiers ? reader.number('the number of tiers') : 0; left > 0; left--) {
      readTier(reader, entries)
    }
    if (!reader.isAtEnd) {
      throw new FormatError(
        `${reader.next().place} lies past the stated number of tiers and intervals. Save it again from Praat.`,
      )
    }
    return assemble({ kind: 'labels', format: this.id, duration, entries }, choices)
  },
}
