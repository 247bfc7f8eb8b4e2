// Getting Stertor to run: what it has, what it lacks, and its window.
import type { Command } from 'commander'
import { version } from '../../../package.json'
import { UserError } from '../../core/errors'
import { diagnoseElectron, diagnoseFfmpeg, diagnoseSqlite } from '../../library/runtime/diagnose'
import type { Finding, Origin } from '../../library/runtime/diagnose'
import { ROOT } from '../../library/runtime/installation'
import { openApp } from '../../library/runtime/open-app'
import { command, libraryCommand, type CommonOptions, type LibraryOptions } from '../options'
import { asJob, print } from '../terminal'

interface InstallOptions extends CommonOptions {
  app: boolean
}

const ORIGINS: Record<Origin, string> = {
  setting: 'set by an environment variable',
  app: 'part of the desktop app',
  download: 'downloaded',
  system: 'from the PATH',
  'conda-forge': 'from conda-forge',
  fallback: 'the fallback from npm',
  prebuilt: 'prebuilt',
  compiled: 'compiled here',
}

function describe(name: string, { ok, version, path, origin, advice }: Finding): string[] {
  const state = ok && origin ? `${version}, ${ORIGINS[origin]}` : 'NOT USABLE'
  const details = [path, advice].flatMap((line) => line ?? [])
  return [state, ...details].map((line, index) => (index === 0 ? name : '').padEnd(10) + line)
}

function doctor(options: InstallOptions): void {
  const [ffmpeg, sqlite] = [diagnoseFfmpeg(), diagnoseSqlite()]
  const electron = options.app ? diagnoseElectron() : null
  const named = Object.entries({ ffmpeg, SQLite: sqlite, ...(electron && { Electron: electron }) })
  const unusable = named.filter(([, { ok }]) => !ok).map(([name]) => name)
  const ok = unusable.length === 0
  const { node } = process.versions
  print(options, { ok, version, folder: ROOT, node, ffmpeg, sqlite, electron }, () => [
    `Stertor   ${version}, on Node.js ${node}`,
    `          ${ROOT}`,
    ...named.flatMap(([name, finding]) => describe(name, finding)),
    ...(ok ? [`All that ${options.app ? 'Stertor' : 'the command line'} needs is here.`] : []),
  ])
  if (!ok) throw new UserError(`${new Intl.ListFormat('en-GB').format(unusable)} cannot be used.`)
}

async function setUp(options: InstallOptions): Promise<void> {
  // Loaded late, so that no other command holds code that can download.
  const { setUpApp, setUpCommandLine } = await import('../../setup/set-up')
  if (options.app) await setUpApp()
  else setUpCommandLine()
  doctor(options)
}

export function addInstallCommands(program: Command): void {
  const noApp = ['--no-app', 'leave out Electron, which only the window and PDFs need'] as const
  command(
    program,
    'setup',
    'fetch or compile what is missing; the only command that uses the network',
  )
    .option(...noApp)
    .action(setUp)

  command(program, 'doctor', 'which ffmpeg, SQLite and Electron are in use, and how to mend them')
    .option(...noApp)
    .action(doctor)

  libraryCommand(
    program,
    'open [electron-flags...]',
    'open the app; Electron’s flags come after --',
  ).action(async (flags: string[], options: LibraryOptions) => {
    await asJob((job) => openApp(options.library, flags, job))
    if (options.json) print(options, { library: options.library }, () => [])
  })
}
