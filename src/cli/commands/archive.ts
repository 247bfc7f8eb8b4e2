import type { Command } from 'commander'

export function addArchiveCommands(program: Command): void {}
