import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { FormatError } from '../../errors'
import { MAX_XML_TAGS, MAX_XML_TAG_LENGTH, checkLimit, occurrences } from '../../limits'
import { counted } from '../../words'

/** Names have no namespace prefix, and are in lower case. */
export interface XmlElement {
  name: string
  attributes: ReadonlyMap<string, string>
  children: XmlElement[]
  text: string
}

/** As the parser gives it: an element's name with its content, and `:@` with its attributes. */
type ParsedNode = Record<string, unknown>

const NO_ATTRIBUTES: ReadonlyMap<string, string> = new Map()
const BUILT_IN_ENTITIES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
}

// An entity that a file declares could grow without bound or fetch a file, so none is expanded.
const parser = new XMLParser({
  processEntities: false,
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  cdataPropName: '#cdata',
})

function unescaped(text: string): string {
  return text.replace(
    /&(amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g,
    (whole, name: string) => {
      if (!name.startsWith('#')) return BUILT_IN_ENTITIES[name]
      const code = Number(`0${name.slice(1)}`)
      return code <= 0x10ffff ? String.fromCodePoint(code) : whole
    },
  )
}

function elementOf(name: string, content: ParsedNode[], written?: object): XmlElement {
  const attributes = written
    ? new Map(
        Object.entries(written).map(([key, value]) => [
          key.toLowerCase(),
          unescaped(String(value)),
        ]),
      )
    : NO_ATTRIBUTES
  const element: XmlElement = { name: name.toLowerCase(), attributes, children: [], text: '' }
  for (const node of content) {
    const [key] = Object.keys(node)
    const inner = node[key] as ParsedNode[]
    if (key === '#text') element.text += unescaped(String(node[key]))
    else if (key === '#cdata') element.text += String(inner[0]['#text'])
    else element.children.push(elementOf(key, inner, node[':@'] as object | undefined))
  }
  return element
}

/** Whether `text`, which may be only a file's head, is XML with this root element. */
export function hasRoot(text: string, name: string): boolean {
  if (!text.trimStart().startsWith('<')) return false
  const root = /<(?:[\w.-]+:)?([\w.-]+)/.exec(text.replace(/<!--[^]*?(-->|$)/g, ''))?.[1]
  return root?.toLowerCase() === name
}

/** The parser builds a tag or a text letter by letter, at some 40 bytes for each. */
export function checkXmlSize(text: string): void {
  const advice = 'Export one night’s events, without signals or pictures.'
  checkLimit(occurrences(text, '<'), MAX_XML_TAGS, 'XML tags', advice)
  if (text.split('<').some(({ length }) => length > MAX_XML_TAG_LENGTH)) {
    const most = counted(MAX_XML_TAG_LENGTH, 'character')
    throw new FormatError(`it has an XML tag of over ${most}, which is the limit. ${advice}`)
  }
}

/** The root element. The parser's own messages may quote a patient's name, and are not passed on. */
export function parseXml(text: string): XmlElement {
  const damaged = (where: string): FormatError =>
    new FormatError(`its XML is damaged or cut short${where}. Copy or export it again.`)
  checkXmlSize(text)
  const body = text.trimStart()
  const skippedLines = occurrences(text.slice(0, text.length - body.length), '\n')
  const verdict = XMLValidator.validate(body)
  if (verdict !== true) {
    const { line } = verdict.err
    // A file that ends too soon is reported at line 1.
    throw damaged(line > 1 ? ` at line ${line + skippedLines}` : '')
  }
  try {
    const [root] = elementOf('', parser.parse(body) as ParsedNode[]).children
    if (root) return root
  } catch {
    // Such as nesting without end, or an entity that names another file.
  }
  throw damaged('')
}

/** All elements at the end of a path of names. */
export function elementsAt(from: XmlElement, ...path: string[]): XmlElement[] {
  return path.reduce(
    (parents, name) =>
      parents.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [from],
  )
}

/** The trimmed text of the first element at a path, or an empty one. */
export function textAt(from: XmlElement, ...path: string[]): string {
  return (
    elementsAt(from, ...path)
      .at(0)
      ?.text.trim() ?? ''
  )
}

export function attributeOf(element: XmlElement, name: string): string {
  return element.attributes.get(name)?.trim() ?? ''
}
