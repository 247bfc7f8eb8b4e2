// Training sets, and the models that a library keeps.
import type { Command } from 'commander'
import { addModelCommands } from './training/models'
import { addSetCommands } from './training/sets'

export function addTrainingCommands(program: Command): void {
  addSetCommands(program)
  addModelCommands(program)
}
