// Syncs seeded synthetic nights, and fails if any is called synced and is wrong.
import { median } from '../src/core/dsp/statistics'
import { WRONG_SECONDS } from '../src/core/sync/timing'
import { analysedSound, KINDS, runTrial, type Kind, type Outcome } from '../test/sync-nights'
import { printTable, type Row } from './table'

const NIGHTS = 200

const isSynced = ({ sync }: Outcome): boolean => sync.status === 'synced'
const isWrong = (outcome: Outcome): boolean =>
  isSynced(outcome) && outcome.errorSeconds > WRONG_SECONDS

function rowOf(name: string, outcomes: Outcome[]): Row {
  const errors = outcomes.filter(isSynced).map(({ errorSeconds }) => errorSeconds)
  return [
    name,
    outcomes.length,
    errors.length,
    outcomes.length - errors.length,
    outcomes.filter(isWrong).length,
    `${median(errors).toFixed(2)} s`,
    `${Math.max(...errors).toFixed(2)} s`,
  ]
}

const outcomes: Outcome[] = []
for (let seed = 1; seed <= NIGHTS; seed++) {
  outcomes.push(await runTrial(seed, analysedSound))
  if (process.stderr.isTTY) process.stderr.write(`Night ${seed} of ${NIGHTS}\r`)
}

const ofKind = (kind: Kind): Outcome[] => outcomes.filter(({ trial }) => trial.kind === kind)
printTable(
  ['Evidence', 'Nights', 'Synced', 'Uncertain', 'Wrong', 'Median error', 'Worst error'],
  [...KINDS.map((kind) => rowOf(kind, ofKind(kind))), rowOf('all', outcomes)],
)

for (const outcome of outcomes.filter(isSynced)) {
  const { trial, errorSeconds, wholeErrorSeconds } = outcome
  if (Math.max(errorSeconds, wholeErrorSeconds) <= WRONG_SECONDS) continue
  console.log(
    `Seed ${trial.seed} (${trial.kind}) is out by ${errorSeconds.toFixed(2)} s while the PSG ran, and by ${wholeErrorSeconds.toFixed(2)} s over the whole sound.`,
  )
}
if (outcomes.some(isWrong)) process.exitCode = 1
