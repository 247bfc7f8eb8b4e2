// The work that is killed. All but the labelling is the built command line.
import { join } from 'node:path'
import { ROOT } from '../setup/shell'

export const STERTOR = join(ROOT, 'bin', 'stertor.js')

export interface Work {
  name: string
  /** The library that it starts from, in the lab's folder. */
  start: 'present' | 'first'
  /** For work that has no end of its own. It prints the id of each edit that it has saved. */
  endlessMs?: number
  nodeArgs(places: { lab: string; library: string; out: string }): string[]
}

function command(name: string, words: (lab: string, out: string) => string[]): Work {
  return {
    name,
    start: 'present',
    nodeArgs: ({ lab, library, out }) => [STERTOR, ...words(lab, out), '--library', library],
  }
}

export const WORKS: Work[] = [
  command('Import', (lab) => ['import', join(lab, 'night')]),
  {
    name: 'Labelling',
    start: 'present',
    endlessMs: 200,
    nodeArgs: ({ library }) => [
      ...['--import', 'tsx', join(ROOT, 'test', 'fixtures', 'labelling-process.ts')],
      ...[library, '111111111111'],
    ],
  },
  command('Merging', (lab) => ['merge', join(lab, 'night.stertor')]),
  command('Freezing', () => ['set', 'freeze', 'All']),
  command('Training', () => ['model', 'train', 'Snores']),
  { ...command('Migration', () => ['studies']), start: 'first' },
  command('Backup', (_, out) => ['backup', '--out', out]),
]
