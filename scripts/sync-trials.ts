// Syncs seeded synthetic nights, and fails if any is called synced and is wrong.
import { median } from '../src/core/dsp/statistics'
import { WRONG_SECONDS } from '../src/core/sync/timing'
import { analysedSound, KINDS, runTrial, type Outcome } from '../test/sync-nights'

const NIGHTS = 200

const isSynced = ({ sync }: Outcome): boolean => sync.status === 'synced'
const isWrong = (outcome: Outcome): boolean =>
  isSynced(outcome) && outcome.errorSeconds > WRONG_SECONDS

function printRow(cells: (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`)
}

function printGroup(name: string, outcomes: Outcome[]): void {
  const errors = outcomes.filter(isSynced).map(({ errorSeconds }) => errorSeconds)
  printRow([
    name,
    outcomes.length,
    errors.length,
    outcomes.length - errors.length,
    outcomes.filter(isWrong).length,
    `${median(errors).toFixed(2)} s`,
    `${Math.max(...errors).toFixed(2)} s`,
  ])
}

const outcomes: Outcome[] = []
for (let seed = 1; seed <= NIGHTS; seed++) {
  outcomes.push(await runTrial(seed, analysedSound))
  if (process.stderr.isTTY) process.stderr.write(`Night ${seed} of ${NIGHTS}\r`)
}

const headings = [
  'Evidence',
  'Nights',
  'Synced',
  'Uncertain',
  'Wrong',
  'Median error',
  'Worst error',
]
printRow(headings)
printRow(headings.map(() => '---'))
for (const kind of KINDS)
  printGroup(
    kind,
    outcomes.filter(({ trial }) => trial.kind === kind),
  )
printGroup('all', outcomes)

for (const outcome of outcomes.filter(isSynced)) {
  const { trial, errorSeconds, wholeErrorSeconds } = outcome
  if (Math.max(errorSeconds, wholeErrorSeconds) <= WRONG_SECONDS) continue
  console.log(
    `Seed ${trial.seed} (${trial.kind}) is out by ${errorSeconds.toFixed(2)} s while the PSG ran, and by ${wholeErrorSeconds.toFixed(2)} s over the whole sound.`,
  )
}
if (outcomes.some(isWrong)) process.exitCode = 1
