import { blame } from '../library/files/file-errors'
import { run } from './run'

// `stertor … | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return
  console.error(`stertor: ${(blame('The output', error) as Error).message}`)
  process.exitCode = 1
})

void run(process.argv.slice(2)).then((status) => (process.exitCode ??= status))
