// Kills Stertor at seeded moments of its work, and fails if anything is lost or left: [FIRST LAST]
import { sum } from '../src/core/dsp/statistics'
import { KillTrials, type Trial } from './kill-trials/trials'
import { WORKS } from './kill-trials/works'
import { build, prepareCommandLine } from './setup/prepare'
import { printTable, type Row } from './table'

const [first = 1, last = 200] = process.argv.slice(2).map(Number)

function rowOf(name: string, trials: Trial[]): Row {
  const total = (of: (trial: Trial) => number | boolean): number =>
    sum(trials.map((trial) => +of(trial)))
  return [
    name,
    trials.length,
    total(({ misses }) => misses),
    total(({ leftWork }) => leftWork),
    total(({ leftFfmpeg }) => leftFfmpeg),
    total(({ isDone }) => isDone),
    total(({ savedEdits }) => savedEdits),
    total(({ faults }) => faults.length > 0),
  ]
}

prepareCommandLine()
build()
const lab = new KillTrials()
const trials: Trial[] = []
try {
  for (let seed = first; seed <= last; seed++) {
    trials.push(await lab.run(seed))
    if (process.stderr.isTTY) process.stderr.write(`Kill ${seed} of ${last}\r`)
  }
} finally {
  lab.close()
}

const ofWork = (name: string): Trial[] => trials.filter(({ work }) => work === name)
printTable(
  [
    'Work',
    'Kills inside it',
    'Too late, and repeated',
    'Left files',
    'Left ffmpeg',
    'After a commit',
    'Edits reported saved',
    'Failed',
  ],
  [...WORKS.map(({ name }) => rowOf(name, ofWork(name))), rowOf('All', trials)],
)
for (const { seed, work, faults } of trials) {
  for (const fault of faults) console.log(`Seed ${seed} (${work}): ${fault}`)
  if (faults.length > 0) process.exitCode = 1
}
