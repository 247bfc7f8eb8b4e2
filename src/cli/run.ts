import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { messageFor } from '../library/files/file-errors'
import { addArchiveCommands } from './commands/archive'
import { addClipCommands } from './commands/clips'
import { addFileCommands } from './commands/files'
import { addInstallCommands } from './commands/install'
import { addRaterCommands } from './commands/raters'
import { addReportCommands } from './commands/report'
import { addSeverityCommands } from './commands/severity'
import { addStorageCommands } from './commands/storage'
import { addStudyCommands } from './commands/studies'
import { addTrainingCommands } from './commands/training'
import { addUpkeepCommands } from './commands/upkeep'
import { printable } from './terminal'

const EXIT = { done: 0, badInput: 1, wrongUsage: 2 }

/** Runs one command line, without the program's name, and gives the exit status. */
export async function run(args: readonly string[]): Promise<number> {
  const program = new Command('stertor')
    .description(
      'Find, sync and label the sounds of a PSG night. A research tool: it gives no diagnosis.',
    )
    .version(version)
    .showHelpAfterError('Add --help to see the usage.')
    .exitOverride()
  addFileCommands(program)
  addStudyCommands(program)
  addArchiveCommands(program)
  addRaterCommands(program)
  addClipCommands(program)
  addTrainingCommands(program)
  addReportCommands(program)
  addSeverityCommands(program)
  addStorageCommands(program)
  addUpkeepCommands(program)
  addInstallCommands(program)

  try {
    await program.parseAsync(args, { from: 'user' })
    return EXIT.done
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage
    const message = messageFor(error)
    if (message === null) throw error
    console.error(printable(`stertor: ${message}`))
    return EXIT.badInput
  }
}
