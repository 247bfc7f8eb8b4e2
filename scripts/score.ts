// Analyses each folder's night, and prints how the result compares with its truth.json.
import { basename, resolve } from 'node:path'
import { messageFor } from '../src/library/files/file-errors'
import { analyseNight } from '../src/library/night/analyse-night'
import { readKnownNight, scoreNight, type NightScore } from './score-night'
import { prepareCommandLine } from './setup/prepare'
import { stop } from './setup/shell'
import { figure, printTable } from './table'

function describeSync({ sync }: NightScore): string {
  return sync ? `${sync.status}, ${sync.evidence}` : '–'
}

const MEASURES: Record<string, (score: NightScore) => string | number> = {
  'Episode recall': ({ episodes }) => figure(episodes.recall, 'high'),
  'Episode precision': ({ episodes }) => figure(episodes.precision, 'high'),
  'Border error': ({ episodes }) => figure(episodes.borderErrorSeconds, 'low', ' s'),
  'Apnea F1': ({ apneas }) => figure(apneas.f1, 'high'),
  'Apneas hit, missed, false': ({ apneas }) =>
    [apneas.hits, apneas.misses, apneas.falseFinds].join(', '),
  Sync: describeSync,
  'Sync error': ({ sync }) => figure(sync?.errorSeconds ?? NaN, 'low', ' s'),
  'Stalls found': ({ sync }) => (sync ? `${sync.stalls} of ${sync.trueStalls}` : '–'),
  'Proposal accuracy': ({ episodes }) => figure(episodes.proposalAccuracy, 'high'),
  'Rater decides': ({ review }) => figure(review.decided, 'low'),
  'Right after review': ({ review }) => figure(review.accuracy, 'high'),
  'All episodes: queued': ({ review }) => figure(review.queuedOfAll, 'low'),
  'All episodes: right': ({ review }) => figure(review.accuracyOfAll, 'high'),
}

const folders = process.argv.slice(2).map((path) => resolve(process.env.INIT_CWD ?? '', path))
if (folders.length === 0) stop('Name folders that hold a truth.json: npm run score -- FOLDER…')

try {
  const nights = folders.map(readKnownNight)
  prepareCommandLine()
  const scores: NightScore[] = []
  for (const { truth, files } of nights) scores.push(scoreNight(truth, await analyseNight(files)))
  printTable(
    ['Measure', ...folders.map((folder) => basename(folder))],
    Object.entries(MEASURES).map(([name, measure]) => [name, ...scores.map(measure)]),
  )
} catch (error) {
  const message = messageFor(error)
  if (message === null) throw error
  stop(message)
}
