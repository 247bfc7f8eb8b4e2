// Prints the figures on the lab data that no truth.json gives: see docs/accuracy.md.
import { readdirSync } from 'node:fs'
import { syncSound, type PsgEvidence } from '../src/core/sync/sync'
import { totalDuration } from '../src/core/time/interval'
import { analyseNight } from '../src/library/night/analyse-night'
import { hearUnder } from '../test/hearing-noise'
import { labData, NO_LAB_DATA } from '../test/lab-data'
import { flowAccuracy } from '../test/respiration-nights'
import { evidenceOf, strangeTimelines } from '../test/sync-strangers'
import { readKnownNight } from './score-night'
import { prepareCommandLine } from './setup/prepare'
import { stop } from './setup/shell'
import { figure, printTable, type Row } from './table'

/** From noise that hides no breath to noise that hides most snores. */
const NOISE_LEVELS_DB = [-57, -51, -45, -39, -33, -27, -21]
const DULLNESS = { White: 0, Rumble: 0.97 }

async function printFlowApneas(): Promise<void> {
  const rows: Row[] = []
  for (const name of readdirSync(labData('respiration'))) {
    const { hits, misses, falseFinds, sensitivity, precision } = await flowAccuracy(name)
    rows.push([
      name,
      hits,
      misses,
      falseFinds,
      figure(sensitivity, 'high'),
      figure(precision, 'high'),
    ])
  }
  printTable(['Flow', 'Hit', 'Missed', 'False', 'Sensitivity', 'Precision'], rows)
}

async function printDrownedBreathing(): Promise<void> {
  const { media } = readKnownNight(labData('studies', 'no-apnea')).files
  const rows: Row[] = []
  for (const [name, dullness] of Object.entries(DULLNESS)) {
    const noises = NOISE_LEVELS_DB.map((levelDb) => ({ levelDb, dullness }))
    const heard = await hearUnder(media, noises)
    const shares = heard.map(({ inaudible, duration }) => totalDuration(inaudible) / duration)
    rows.push([`${name}: apneas`, ...heard.map(({ apneas }) => apneas.length)])
    rows.push([`${name}: inaudible`, ...shares.map((share) => `${Math.round(100 * share)}%`)])
  }
  printTable(['Noise, dBFS', ...NOISE_LEVELS_DB], rows)
}

async function printWrongPairs(): Promise<void> {
  const studies = []
  for (const name of readdirSync(labData('studies'))) {
    const known = readKnownNight(labData('studies', name))
    studies.push({ name, media: known.files.media, evidence: await evidenceOf(known) })
  }
  const rows: Row[] = []
  for (const { name, media } of studies) {
    const { sound } = await analyseNight({ media })
    const syncedOf = (psgs: PsgEvidence[]): string =>
      `${psgs.filter((psg) => syncSound(sound, psg, 0).status === 'synced').length} of ${psgs.length}`
    const others = studies.flatMap((other) => (other.name !== name && other.evidence) || [])
    rows.push([name, syncedOf(others), syncedOf(strangeTimelines(name))])
  }
  printTable(['Sound', 'Synced to other studies', 'Synced to other timelines'], rows)
}

if (NO_LAB_DATA) stop('Set STERTOR_TEST_DATA to the folder that holds the lab data.')
prepareCommandLine()
for (const print of [printFlowApneas, printDrownedBreathing, printWrongPairs]) {
  await print()
  console.log()
}
