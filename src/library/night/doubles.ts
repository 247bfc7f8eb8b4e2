// A copy of a recording, or its sound saved on its own, would be taken for a further part.
import { parse } from 'node:path'
import { fileSource, fingerprint } from '../files/file-source'
import type { MediaFile } from '../files/recognise'

const SAME_LENGTH_SECONDS = 2

function printOf({ path }: MediaFile): string {
  return fingerprint(fileSource(path))
}

function isDoubleOf(file: MediaFile, other: MediaFile): boolean {
  if (Math.abs(file.probe.estimatedSeconds - other.probe.estimatedSeconds) > SAME_LENGTH_SECONDS)
    return false
  const [own, its] = [parse(file.path), parse(other.path)]
  if (file === other || own.dir !== its.dir || !own.name.includes(its.name)) return false
  // Silent parts may be the same to the byte, so a copy must also be named like one.
  if (own.name !== its.name) return !/\d$/.test(own.name) && printOf(file) === printOf(other)
  const picture = Number(other.probe.picture !== null) - Number(file.probe.picture !== null)
  return picture === 0 ? its.ext < own.ext : picture > 0
}

/** The one of `media` to use in place of `file`, if any. Of two forms, that with a picture wins. */
export function originalOf(file: MediaFile, media: readonly MediaFile[]): MediaFile | undefined {
  return media.find((other) => isDoubleOf(file, other))
}
