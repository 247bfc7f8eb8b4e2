import type { Command } from 'commander'

export function addInstallCommands(program: Command): void {}
