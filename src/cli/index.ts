import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { messageFor } from '../library/files/file-errors'
import { addFileCommands } from './commands/files'
import { addRaterCommands } from './commands/raters'
import { addStudyCommands } from './commands/studies'
import { printable } from './terminal'

const EXIT = { done: 0, badInput: 1, wrongUsage: 2 }

async function main(): Promise<number> {
  const program = new Command('stertor')
    .description(
      'Find, sync and label the sounds of a PSG night. A research tool: it gives no diagnosis.',
    )
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride()
  addFileCommands(program)
  addStudyCommands(program)
  addRaterCommands(program)

  try {
    await program.parseAsync()
    return EXIT.done
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage
    const message = messageFor(error)
    if (message === null) throw error
    console.error(printable(`stertor: ${message}`))
    return EXIT.badInput
  }
}

// `stertor … | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

void main().then((status) => (process.exitCode = status))
