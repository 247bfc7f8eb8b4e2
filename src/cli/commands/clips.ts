import type { Command } from 'commander'

export function addClipCommands(program: Command): void {
  void program
}
