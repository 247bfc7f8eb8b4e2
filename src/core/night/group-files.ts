import { fold } from '../formats/fold'
import type { FileKind } from '../model/import'
import { SECONDS_PER_HOUR, calendarDate, timeOfDay, type WallClock } from '../time/wall-clock'

/** A longer break lies between two nights. */
export const MAX_BREAK_SECONDS = 6 * SECONDS_PER_HOUR

const MAX_NIGHT_SECONDS = 16 * SECONDS_PER_HOUR

/** A camera's clock may be in another zone. Two nights lie a day apart. */
const SAME_NIGHT_SECONDS = 12 * SECONDS_PER_HOUR

/** Two recordings that each last this long are two nights, and not the halves of one. */
const WHOLE_NIGHT_SECONDS = 6 * SECONDS_PER_HOUR

export interface FoundFile {
  kind: FileKind
  folders: string[]
  /** Without its extension. */
  name: string
  start: WallClock | null
  duration: number
}

function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>()
  for (const item of items) {
    const group = groups.get(keyOf(item))
    if (group) group.push(item)
    else groups.set(keyOf(item), [item])
  }
  return [...groups.values()]
}

/** Recorders name their files like 20240530_224107. */
const STAMP = /(20\d\d)\D?(\d\d)\D?(\d\d)(?:\D{0,2}(\d\d)\D?(\d\d)\D?(\d\d))?/

function clockOf(file: FoundFile): WallClock | null {
  const [year, month, day, hours = 22, minutes = 0, seconds = 0] = (STAMP.exec(file.name) ?? [])
    .slice(1)
    .filter(Boolean)
    .map(Number)
  const date = calendarDate(year, month, day)
  const time = timeOfDay(hours, minutes, seconds)
  return date === null || time === null ? file.start : date + time
}

/** A file with what is compared of it, worked out once: an archive has thousands. */
interface Compared extends FoundFile {
  clock: WallClock | null
  words: string[]
}

/** The name without the date or the last number, which the parts of one recording share. */
function seriesOf({ name }: FoundFile): string {
  return fold(name.replace(STAMP, '').replace(/\d+(?=\D*$)/, ''))
}

function splitAtBreaks<T extends Compared>(parts: T[]): T[][] {
  if (parts.some(({ clock }) => clock === null)) return [parts]
  const nights: T[][] = []
  let end = -Infinity
  for (const part of parts.toSorted((a, b) => (a.clock ?? 0) - (b.clock ?? 0))) {
    const start = part.clock ?? 0
    if (start - end > MAX_BREAK_SECONDS) nights.push([])
    nights[nights.length - 1].push(part)
    end = start + part.duration
  }
  return nights
}

function fitsInNight(parts: readonly FoundFile[]): boolean {
  return (
    parts.reduce((total, { duration }) => total + duration, 0) <= MAX_NIGHT_SECONDS &&
    parts.filter(({ duration }) => duration >= WHOLE_NIGHT_SECONDS).length < 2
  )
}

function sharedStart(a: readonly string[], b: readonly string[]): number {
  const differs = a.findIndex((item, i) => item !== b[i])
  return differs === -1 ? a.length : differs
}

/** Each way in which `items` begin, from all of them down to none. */
function beginnings(items: readonly string[]): string[] {
  return [...items.map((_, i) => items.slice(0, items.length - i).join('/') + '/'), '']
}

function folderOf({ folders }: FoundFile): string {
  return folders.join('/')
}

/** One folder's media, as nights. `names` are the beginnings of all PSGs' and scorings' names. */
function recordings<T extends Compared>(
  media: T[],
  psgsHere: number,
  names: ReadonlySet<string>,
): T[][] {
  const hasNamesake = ({ words }: Compared): boolean => names.has(beginnings(words)[0])
  const isOneNight = psgsHere === 1 && fitsInNight(media)
  return (isOneNight ? [media] : groupBy(media, seriesOf))
    .flatMap(splitAtBreaks)
    .flatMap((parts) =>
      fitsInNight(parts) && parts.filter(hasNamesake).length < 2
        ? [parts]
        : parts.map((part) => [part]),
    )
}

/** Higher is closer. The folder counts first, then the clock, then the name. */
function closeness(file: Compared, night: readonly Compared[]): number {
  const best = (measure: (other: Compared) => number): number => Math.max(...night.map(measure))
  const apart = (other: Compared): number => Math.abs((file.clock ?? NaN) - (other.clock ?? NaN))
  const isNearInTime = night.some((other) => apart(other) < SAME_NIGHT_SECONDS)
  const folders = best((other) => sharedStart(file.folders, other.folders))
  const words = best((other) => file.words.filter((word) => other.words.includes(word)).length)

  // A date alone may be wrong. With another folder and another name, it is another night's.
  const isElsewhere = [file, ...night].every((member) => member.folders.length > folders)
  const isDatedOtherwise = !isNearInTime && night.some((other) => apart(other) > 0)
  if (isDatedOtherwise && isElsewhere && words === 0) return -Infinity
  const firstWords = best((other) => sharedStart(file.words, other.words))
  return 1e6 * folders + 1e4 * Number(isNearInTime) + 1e2 * firstWords + words
}

/** Undefined where two are as close as each other, or all are far. */
type Closest<T> = (to: FoundFile, score: (candidate: T) => number) => T | undefined

/** The folder counts first, so the search goes outward from it, and seldom meets a whole archive. */
function closestOf<T>(
  candidates: readonly T[],
  filesOf: (candidate: T) => FoundFile[],
): Closest<T> {
  const under = new Map<string, T[]>()
  for (const candidate of candidates) {
    for (const folder of new Set(
      filesOf(candidate).flatMap(({ folders }) => beginnings(folders)),
    )) {
      if (!under.has(folder)) under.set(folder, [])
      under.get(folder)?.push(candidate)
    }
  }
  return ({ folders }, score) => {
    for (const folder of beginnings(folders)) {
      const near = under.get(folder) ?? []
      const scores = near.map(score)
      const best = scores.reduce((a, b) => Math.max(a, b), -Infinity)
      if (best === -Infinity) continue
      return scores.indexOf(best) === scores.lastIndexOf(best)
        ? near[scores.indexOf(best)]
        : undefined
    }
    return undefined
  }
}

/** Sorts a heap of files into nights. A scoring that fits none, or several equally, is left over. */
export function groupIntoNights<T extends FoundFile>(
  files: readonly T[],
): { nights: T[][]; leftOver: T[] } {
  const compared = files.map((file) => ({
    ...file,
    given: file,
    clock: clockOf(file),
    words: fold(file.name).match(/\p{L}+|\d+/gu) ?? [],
  }))
  const ofKind = (kind: FileKind): typeof compared => compared.filter((file) => file.kind === kind)
  const asGiven = (group: typeof compared): T[] => group.map(({ given }) => given)
  const psgs = ofKind('psg')
  const others = [...psgs, ...ofKind('scoring')]
  const names = new Set(others.flatMap(({ words }) => beginnings(words)))
  const psgsIn = new Map(groupBy(psgs, folderOf).map((here) => [folderOf(here[0]), here.length]))
  const sounds = groupBy(ofKind('media'), folderOf).flatMap((media) =>
    recordings(media, psgsIn.get(folderOf(media[0])) ?? 0, names),
  )

  // A PSG joins a recording only where each is the other's best match.
  const closestSound = closestOf(sounds, (night) => night)
  const closestPsg = closestOf(psgs, (psg) => [psg])
  const homeOf = new Map(
    psgs.map((psg) => [psg, closestSound(psg, (night) => closeness(psg, night))]),
  )
  const nights = sounds.map((night) => {
    const psg = closestPsg(night[0], (candidate) => closeness(candidate, night))
    return psg && homeOf.get(psg) === night ? [...night, psg] : [...night]
  })
  const placed = new Set(nights.flat())
  nights.push(...psgs.filter((psg) => !placed.has(psg)).map((psg) => [psg]))
  if (nights.length === 0 && others.length > 0) return { nights: [asGiven(others)], leftOver: [] }

  const closestNight = closestOf(nights, (night) => night)
  const homes = ofKind('scoring').map((file) => ({
    file,
    home: closestNight(file, (night) => closeness(file, night)),
  }))
  for (const { file, home } of homes) home?.push(file)
  const leftOver = homes.filter(({ home }) => !home).map(({ file }) => file)
  return { nights: nights.map(asGiven), leftOver: asGiven(leftOver) }
}
