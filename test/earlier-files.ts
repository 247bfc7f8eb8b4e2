// Unpacks what earlier releases wrote.
import { unzipSync } from 'fflate'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { readBundle } from '../src/library/bundles/read-bundle'
import { UNWATCHED } from '../src/library/job'

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url))

export function unzipInto(folder, name) {
  for (const [entry, bytes] of Object.entries(unzipSync(fixture(name)))) {
    mkdirSync(dirname(join(folder, entry)), { recursive: true })
    writeFileSync(join(folder, entry), bytes)
  }
  return folder
}

/** Its night's files come out of the bundle beside it, and have no checksums, as was then the way. */
export async function firstVersionLibrary(folder) {
  const night = join(folder, 'studies', JSON.parse(fixture('version-1/expected.json')).study)
  mkdirSync(night, { recursive: true })
  for (const name of ['library.sqlite', 'night.stertor'])
    writeFileSync(join(folder, name), gunzipSync(fixture(`version-1/${name}.gz`)))
  await readBundle(join(folder, 'night.stertor'), () => night, UNWATCHED)
  rmSync(join(folder, 'night.stertor'))
  return folder
}
