import type { Interval } from '../../time/interval'

/** One interval of a label track. */
export interface Mark extends Interval {
  text: string
}

/** What a mark says of an episode. */
export interface MarkMeaning {
  class: string
  status: 'label' | 'unsure' | 'proposal'
}

export function markText(meaning: MarkMeaning): string {
  return meaning.status === 'label' ? meaning.class : `${meaning.class} (${meaning.status})`
}

export function parseMarkText(text: string): MarkMeaning {
  const [, name, status = 'label'] = /^(.*?)(?: \((unsure|proposal)\))?$/is.exec(text.trim()) ?? []
  return { class: name, status: status.toLowerCase() as MarkMeaning['status'] }
}

/** To a tenth of a microsecond, which holds every multiple of 1/16000 s, and never with an exponent. */
export function exactSeconds(seconds: number): string {
  return seconds
    .toFixed(7)
    .replace(/\.?0+$/, '')
    .replace(/^-0$/, '0')
}
