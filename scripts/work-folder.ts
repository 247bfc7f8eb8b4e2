import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

/** Gives `work` the folder that `--keep` names, or else a temporary one. */
export async function inWorkFolder(
  keep: string | undefined,
  work: (folder: string) => Promise<void>,
): Promise<void> {
  // npm runs its scripts in the package's folder, and says where it was called.
  if (keep) return work(resolve(process.env.INIT_CWD ?? '', keep))
  const folder = mkdtempSync(join(tmpdir(), 'stertor-bench-'))
  await work(folder).finally(() => rmSync(folder, { recursive: true, force: true }))
}
