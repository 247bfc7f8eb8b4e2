// conda-forge's ffmpeg is current, needs no root, and takes only glibc from the system.
import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs'
import { readdirSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { condaForgeFolder } from '../library/media/locate-ffmpeg'
import { DOWNLOAD_TIMEOUT_MS, inScratchFolder, moveInPlace, say, succeeds } from './shell'

const WITH_X264 = 'ffmpeg=*=gpl_*'
const PROGRAM = join('bin', 'ffmpeg')

/** An installed package, as conda records it. */
interface CondaPackage {
  name: string
  version: string
  license?: string
  files: string[]
  extracted_package_dir: string
}

/** The program and the libraries that it loads: a third of what the environment holds. */
function neededFiles(environment: string): string[] {
  const loaded = execFileSync('ldd', [join(environment, PROGRAM)], { encoding: 'utf8' })
  const libraries = [...loaded.matchAll(/=> (.+) \(0x/g)]
    .map(([, path]) => relative(environment, path))
    .filter((path) => !path.startsWith('..'))
  return [PROGRAM, ...libraries]
}

function licenceOf({ name, version, license, extracted_package_dir }: CondaPackage): string {
  const folder = join(extracted_package_dir, 'info', 'licenses')
  const texts = (
    existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : []
  )
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8'))
  return [`## ${name} - ${version} (${license})`, ...texts].join('\n\n')
}

function licencesOf(environment: string, files: string[]): string {
  const records = join(environment, 'conda-meta')
  return readdirSync(records)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(records, name), 'utf8')) as CondaPackage)
    .filter((installed) => installed.files.some((file) => files.includes(file)))
    .map(licenceOf)
    .join('\n\n')
}

/** The program looks for its libraries in `../lib`, so the copy runs wherever it is moved. */
function keepNeeded(environment: string, kept: string): void {
  const files = neededFiles(environment)
  for (const file of files) {
    mkdirSync(dirname(join(kept, file)), { recursive: true })
    copyFileSync(join(environment, file), join(kept, file))
  }
  writeFileSync(join(kept, 'licences.txt'), licencesOf(environment, files))
}

/** Lays it out in the cache, on Linux, if micromamba is there and reaches the channel. */
export function fetchFromCondaForge(): void {
  if (process.platform !== 'linux' || !succeeds('micromamba', ['--version'])) return
  say('Fetching ffmpeg from conda-forge…')
  inScratchFolder((scratch) => {
    const [environment, downloads, kept] = ['environment', 'downloads', 'kept'].map((name) =>
      join(realpathSync(scratch), name),
    )
    const micromamba = (...words: string[]): boolean =>
      succeeds(
        'micromamba',
        [...words, '--yes', '--prefix', environment, '--root-prefix', downloads],
        { timeout: DOWNLOAD_TIMEOUT_MS },
      )
    if (!micromamba('create', '--override-channels', '--channel', 'conda-forge', WITH_X264))
      return say('micromamba could not fetch it.')
    keepNeeded(environment, kept)
    // This also takes it off the user's list of environments.
    micromamba('env', 'remove')
    moveInPlace(kept, condaForgeFolder())
  })
}
