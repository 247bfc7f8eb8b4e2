import type { Command } from 'commander'

export function addSeverityCommands(program: Command): void {
  void program
}
