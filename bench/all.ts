// Runs the benchmarks of one night and of a large library. `--keep DIR` keeps their inputs.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'

for (const name of ['night', 'library']) {
  const args = [
    ...process.execArgv,
    join(import.meta.dirname, `${name}.ts`),
    ...process.argv.slice(2),
  ]
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1
  console.log()
}
