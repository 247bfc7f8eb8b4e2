import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Random } from '../../src/core/dsp/random'
import { ROOT } from '../setup/shell'
import { contentsOf, everythingIn, straysIn } from './inspect'
import { runAndKill, survivorsOf, type Run } from './run-and-kill'
import { STERTOR, WORKS, type Work } from './works'

export interface Trial {
  seed: number
  work: string
  /** Runs that had closed the library before their kill, and were made again with an earlier one. */
  misses: number
  /** The kill left partial files or scratch work behind, to be cleared. */
  leftWork: boolean
  /** ffmpeg outlived the process by a moment. */
  leftFfmpeg: boolean
  /** The kill came after the work's commit. */
  isDone: boolean
  savedEdits: number
  faults: string[]
}

/** Of a run that is not killed. */
interface Reference {
  openMs: number
  before: string[]
  after: string[]
}

/** Its fault, if it fails. */
function stertor(...args: string[]): string[] {
  const { status, stderr } = spawnSync(process.execPath, [STERTOR, ...args], { encoding: 'utf8' })
  return status === 0 ? [] : [`stertor ${args[0]} failed: ${stderr.trim()}`]
}

export class KillTrials {
  private readonly lab = mkdtempSync(join(tmpdir(), 'stertor-kills-'))
  private readonly library = join(this.lab, 'library')
  private readonly out = join(this.lab, 'backup')
  private readonly references = new Map<Work, Reference>()

  constructor() {
    const maker = join(ROOT, 'test', 'fixtures', 'kill-lab.ts')
    execFileSync(process.execPath, ['--import', 'tsx', maker, this.lab], { cwd: ROOT })
  }

  /** The seed sets the work, and the share of it that is done before the kill. */
  async run(seed: number): Promise<Trial> {
    const work = WORKS[seed % WORKS.length]
    const reference = this.references.get(work) ?? (await this.measure(work))
    let afterMs = new Random(seed).next() * reference.openMs
    let misses = 0
    let run: Run
    for (; !(run = await this.start(work, afterMs)).isKilled; misses++) afterMs *= 0.8

    const leftFfmpeg = survivorsOf(run.processId) > 0
    const leftWork =
      everythingIn(this.library).some((name) => /^scratch.|\.part$/.test(name)) ||
      existsSync(join(this.out, 'stertor-backup.unfinished'))
    const faults = stertor('check', '--library', this.library)
    if (survivorsOf(run.processId) > 0) faults.push('ffmpeg still runs')
    faults.push(...straysIn(this.library).map((name) => `${name} is stray`), ...this.backUpAgain())

    const found = contentsOf(this.library)
    const added = found.filter((line) => !reference.before.includes(line))
    const saved = work.endlessMs ? run.lines.map((id) => `edit ${id} 18`) : []
    for (const line of [...reference.before, ...saved])
      if (!found.includes(line)) faults.push(`${line} is lost`)
    const isWhole = work.endlessMs
      ? added.every((line) => line.endsWith(' 18'))
      : added.length === 0 || found.join() === reference.after.join()
    if (!isWhole) faults.push(`half made: ${added.join(', ')}`)

    const facts = { misses, leftWork, leftFfmpeg, isDone: added.length > 0 }
    return { seed, work: work.name, ...facts, savedEdits: saved.length, faults }
  }

  close(): void {
    rmSync(this.lab, { recursive: true, force: true })
  }

  private start(work: Work, killAfterMs: number | null): Promise<Run> {
    const { lab, library, out } = this
    for (const folder of [library, out]) rmSync(folder, { recursive: true, force: true })
    cpSync(join(lab, work.start), library, { recursive: true })
    return runAndKill(work.nodeArgs({ lab, library, out }), library, killAfterMs)
  }

  private async measure(work: Work): Promise<Reference> {
    const openMs = work.endlessMs ?? (await this.start(work, null)).openMs
    const after = work.endlessMs ? [] : contentsOf(this.library)
    // The first version has no sets or models to ask for, and a migration must add and lose nothing.
    const before = work.start === 'first' ? after : contentsOf(join(this.lab, work.start))
    this.references.set(work, { openMs, before, after })
    return { openMs, before, after }
  }

  /** A backup that was killed is whole, or else can be made again in its place. */
  private backUpAgain(): string[] {
    if (!existsSync(this.out)) return []
    return existsSync(join(this.out, 'stertor-backup.json'))
      ? stertor('check', '--library', this.out)
      : stertor('backup', '--out', this.out, '--library', this.library)
  }
}
