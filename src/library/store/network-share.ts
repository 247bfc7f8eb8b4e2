// SQLite's log needs memory that all its users share, so a library on a share would come to harm.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, realpathSync } from 'node:fs'
import { dirname } from 'node:path'
import { FileError } from '../files/file-errors'

const LINUX_SHARES =
  /^(nfs4?|cifs|smb3|smbfs|ncpfs|afs|coda|ceph|lustre|gpfs|beegfs|panfs|wekafs|gfs2|ocfs2|vboxsf|davfs|fuse\.(sshfs|glusterfs|ceph-fuse|rclone|s3fs|gcsfuse|gvfsd-fuse|vmhgfs-fuse))$/

interface Mount {
  point: string
  /** Its kind, if it is one. */
  share: string | null
}

function linuxMount(line: string): Mount {
  const [, point = '', type = ''] = line.split(' ')
  return {
    point: point.replace(/\\([0-7]{3})/g, (_, code: string) =>
      String.fromCharCode(parseInt(code, 8)),
    ),
    share: LINUX_SHARES.test(type) ? type : null,
  }
}

function macMount(line: string): Mount {
  const [, point = '', flags = ''] = / on (\/.*) \(([^)]*)\)$/.exec(line) ?? []
  const [type, ...options] = flags.split(', ')
  return { point, share: options.includes('local') ? null : type }
}

/** The kind of share that a real path is on. `table` is the system's list of mounts. */
export function shareOf(path: string, platform: NodeJS.Platform, table: string): string | null {
  // The real path of a mapped drive is its share's.
  if (platform === 'win32') return /^\\\\(?![?.]\\(?!UNC\\))/i.test(path) ? 'SMB' : null
  const mounts = table
    .split('\n')
    .map(platform === 'darwin' ? macMount : linuxMount)
    .filter(({ point }) => point === '/' || (point !== '' && `${path}/`.startsWith(`${point}/`)))
  // The deepest, and of two at one place the later.
  return mounts.sort((a, b) => a.point.length - b.point.length).at(-1)?.share ?? null
}

function mountTable(): string {
  if (process.platform === 'darwin') return String(spawnSync('/sbin/mount').stdout ?? '')
  return existsSync('/proc/self/mounts') ? readFileSync('/proc/self/mounts', 'utf8') : ''
}

function nearestRealPath(path: string): string {
  try {
    return realpathSync.native(path)
  } catch {
    return dirname(path) === path ? path : nearestRealPath(dirname(path))
  }
}

export function checkLocal(folder: string): void {
  const share = shareOf(nearestRealPath(folder), process.platform, mountTable())
  if (share === null) return
  throw new FileError(
    folder,
    `it is on a network share (${share}), where a database cannot be locked safely and labels could be lost. Keep the library on this computer’s own drive. Backups and bundles may go on the share.`,
  )
}
