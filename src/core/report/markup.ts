/** Text that is already HTML. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[]

function escaped(content: Content): string {
  if (content instanceof Markup) return content.text
  if (content === false || content === null || content === undefined) return ''
  if (typeof content === 'object') return content.map(escaped).join('')
  // Places in a plot need no more than this.
  if (typeof content === 'number') return String(Number(content.toFixed(2)))
  return content.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
}

/** A template in which whatever is put in stays text, unless it is markup itself. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + escaped(contents[i - 1]) + part))
}
