import { dirname } from 'node:path'

/** The folders that hold `path`, the nearest first. */
export function foldersOf(path: string): string[] {
  const folder = dirname(path)
  return folder === path ? [] : [folder, ...foldersOf(folder)]
}

/** The deepest place that is, or holds, each of `paths`. Undefined where they are on several drives. */
export function commonPlace([first, ...others]: readonly string[]): string | undefined {
  const places = others.map((path) => [path, ...foldersOf(path)])
  return [first, ...foldersOf(first)].find((place) => places.every((own) => own.includes(place)))
}
