// Clears up after a process that died.
import { rmSync } from 'node:fs'
import { basename, join } from 'node:path'
import { namesIn } from '../files/file-source'
import { clearAbandonedSets } from '../sets/abandoned-sets'
import { clearUnusedSetFiles } from '../sets/set-files'
import type { Library } from './library'
import { forgetUser, usersOf } from './locks'
import { CHANNEL_PREFIX } from './study-files'
import { hasStudy, readContent } from './study-rows'

/** In the name of a note in `scratch`, before the study's id. */
export const CHANGING = '-changing-'

function remove(path: string): void {
  rmSync(path, { recursive: true, force: true })
}

/** With the write lock, leaves in a study's folder only what its rows know of. */
export function settleFolder(library: Library, id: string): void {
  const folder = library.studyFolder(id)
  if (!hasStudy(library.db, id)) return remove(folder)
  const channels = readContent(library.db, id, 'psg')?.channels ?? []
  const own = channels.flatMap(({ stored }) => stored?.file ?? [])
  for (const name of namesIn(folder).filter((name) => name.startsWith(CHANNEL_PREFIX))) {
    if (!own.some((file) => name.startsWith(file))) remove(join(folder, name))
  }
}

function partialFiles({ folder }: Library): string[] {
  const studies = namesIn(join(folder, 'studies')).map((id) => join('studies', id))
  return ['', 'backups', 'demo', 'sets', ...studies].flatMap((place) =>
    namesIn(join(folder, place))
      .filter((name) => /\.part(-journal)?$/.test(name))
      .map((name) => join(folder, place, name)),
  )
}

/** Each has its writer's process id in its name, or else may be anyone's. */
function clearPartialFiles(library: Library, self: string): void {
  const paths = partialFiles(library)
  const writers = usersOf(library.folder).live.filter((user) => user !== self)
  for (const path of paths) {
    const [, processId] = /\.(\d+)\.part/.exec(basename(path)) ?? []
    if (!writers.some((user) => !processId || user.startsWith(`${processId}-`))) remove(path)
  }
}

/** Unless a process has died, it reads two folders' names and no more. */
export function clearLeftovers(library: Library, self: string): void {
  const scratch = join(library.folder, 'scratch')
  // Listed before the users, so that no work is seen without its maker.
  const names = namesIn(scratch)
  const { live, dead } = usersOf(library.folder)
  for (const name of names.filter((name) => !live.some((user) => name.startsWith(user)))) {
    const [, id] = new RegExp(`${CHANGING}(\\w+)$`).exec(name) ?? []
    if (id) library.write(() => settleFolder(library, id))
    remove(join(scratch, name))
  }
  if (dead.length === 0) return
  clearPartialFiles(library, self)
  clearAbandonedSets(library)
  clearUnusedSetFiles(library)
  for (const user of dead) forgetUser(library.folder, user)
}
