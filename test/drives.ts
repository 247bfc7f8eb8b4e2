// Real faults of drives and permissions. Where the machine allows none, the test is skipped.
import { spawnSync } from 'node:child_process'
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const succeeds = (...[command, ...args]) => spawnSync(command, args).status === 0

export const NO_MOUNTS = 'This machine does not let a test mount a drive.'

/** A tmpfs, seen at `path` through a second mount, so that it keeps its files while it is away. */
export function smallDrive(folder, megabytes) {
  const [store, path] = [join(folder, 'store'), join(folder, 'drive')]
  for (const place of [store, path]) mkdirSync(place)
  if (!succeeds('mount', '-t', 'tmpfs', '-o', `size=${megabytes}m`, 'tmpfs', store)) return null
  const filler = join(store, 'filler')
  const drive = {
    path,
    plugIn: () => succeeds('mount', '--bind', store, path),
    unplug: () => succeeds('umount', '--lazy', path),
    setReadOnly: (is) => succeeds('mount', '-o', `remount,bind,${is ? 'ro' : 'rw'}`, path),
    fill() {
      try {
        writeFileSync(filler, Buffer.alloc(megabytes * 2 ** 20), { flag: 'a' })
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error
      }
    },
    makeRoom: () => rmSync(filler),
    remove: () => [path, store].forEach((place) => succeeds('umount', '--lazy', place)),
  }
  drive.plugIn()
  return drive
}
