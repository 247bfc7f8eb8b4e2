import { homedir } from 'node:os'
import { join, resolve } from 'node:path'

/** Never a roaming or synced folder: patients' sound must stay on this machine. */
export function defaultLibraryFolder(): string {
  const { STERTOR_LIBRARY, LOCALAPPDATA, XDG_DATA_HOME } = process.env
  if (STERTOR_LIBRARY) return resolve(STERTOR_LIBRARY)
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'Stertor', 'library')
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'Stertor', 'library')
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'stertor', 'library')
}
