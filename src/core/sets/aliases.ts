// What patients, nights and clips are called outside the library, and inside the learning.
import type { Member } from './set'

/** Padded, so that the aliases sort as their numbers do. */
function numbered(names: Iterable<string>, word: string): Map<string, string> {
  const distinct = [...new Set(names)]
  const width = Math.max(3, String(distinct.length).length)
  return new Map(distinct.map((name, i) => [name, `${word}-${String(i + 1).padStart(width, '0')}`]))
}

/** By their order in the set, so they tell nothing of a pseudonym and are the same for one hash. */
export class Aliases {
  private readonly patients: Map<string, string>
  private readonly nights: Map<string, string>
  private readonly pseudonyms: Map<string, string>

  constructor(members: readonly Member[]) {
    this.patients = numbered(
      members.map(({ patient }) => patient),
      'patient',
    )
    this.nights = numbered(
      members.flatMap(({ place }) => place?.study ?? []),
      'night',
    )
    this.pseudonyms = new Map([...this.patients].map(([name, alias]) => [alias, name]))
  }

  patient(pseudonym: string): string {
    return this.patients.get(pseudonym) ?? ''
  }

  night({ place }: Member): string | null {
    return place && (this.nights.get(place.study) ?? null)
  }

  /** Puts the pseudonyms back. */
  revealed(text: string): string {
    return text.replace(/patient-\d+/g, (alias) => this.pseudonyms.get(alias) ?? alias)
  }
}

export function memberAlias({ id }: Pick<Member, 'id'>): string {
  return String(id).padStart(7, '0')
}

export function clipFile(member: Pick<Member, 'id'>): string {
  return `clips/${memberAlias(member)}.wav`
}
