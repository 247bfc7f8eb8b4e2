import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { UserError } from '../../core/errors'
import type { Job } from '../job'
import { ELECTRON_FLAGS, appEnvironment, hasDisplay, locateElectron } from './electron'
import { ROOT } from './installation'

/** Settles once the app has quit. Cancelling asks it to, which lets it save its labels first. */
export async function openApp(library: string, flags: string[], { signal }: Job): Promise<void> {
  const { path } = locateElectron()
  if (!hasDisplay())
    throw new UserError('There is no display to open the app on. The other commands need none.')
  const args = [...ELECTRON_FLAGS, ...flags, ROOT, `--library=${resolve(library)}`]
  const app = spawn(path, args, { env: appEnvironment(), stdio: 'inherit' })
  signal.addEventListener('abort', () => app.kill())
  const failure = await once(app, 'exit').then(
    ([status, killedBy]) => (status === 0 ? null : String(killedBy ?? `status ${status}`)),
    (error: Error) => error.message,
  )
  if (failure && !signal.aborted)
    throw new UserError(`The app stopped unexpectedly (${failure}). Run \`stertor doctor\`.`)
}
