import { SOUND_CLASSES } from '../model/classes'
import { FEATURE_VERSION } from '../models/example'
import { counted } from '../words'
import { countsOf } from './counts'
import type { SetQuery } from './query'
import { BASES, type Basis, type Member, type SetSummary } from './set'

const BASIS_MEANINGS: Record<Basis, string> = {
  adjudicated: 'An adjudicator settled the class',
  heard: 'A rater gave or accepted the class for this episode on its own',
  bulk: 'A rater accepted the proposal among many, and may not have heard it',
  proposal: 'A rule proposed the class, and no one has checked it',
  imported: 'The class came with the clip, and Stertor does not know who gave it',
}

const FILES = [
  ['`clips/`', 'One episode to a file: WAV, 16 kHz, mono, 16 bits, unfiltered and uncalibrated'],
  [
    '`labels.csv`',
    'A row for each clip. `source` is the patient; `start` and `end` are seconds into the night',
  ],
  [
    '`features.csv`',
    `A row for each clip, with Stertor’s features of version ${FEATURE_VERSION}. Context is empty where there was no night`,
  ],
  ['`splits.csv`', 'A row for each patient, with the `fold` and `split` that `labels.csv` repeats'],
  ['`set.json`', 'The version of this layout, and the set’s hash'],
  ['`SHA256SUMS`', 'A checksum of every other file, for `sha256sum -c SHA256SUMS`'],
]

/** A lab's own words must not become markup. */
function asText(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*[\]<>|&!]/g, '\\$&')
}

function table(head: readonly string[], rows: readonly (string | number)[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}

/** It counts the patients, nights and raters that a query names, and names none of them. */
export function describeQuery(query: SetQuery): string[] {
  const { patients, studies, raters, agreement, minSnrDb, balance } = query
  const isCut = balance.evenClasses || (balance.maxPerClass ?? balance.maxPerPatient) !== null
  return [
    patients.length > 0 && `Only ${counted(patients.length, 'chosen patient')}.`,
    studies.length > 0 && `Only ${counted(studies.length, 'chosen night')}.`,
    query.classes.length > 0 &&
      `Only ${counted(query.classes.length, 'chosen class', 'chosen classes')}.`,
    raters.length > 0 && `Only the labels of ${counted(raters.length, 'chosen rater')}.`,
    agreement === 'any' && 'Raters need not agree.',
    agreement === 'agreed' && 'Two or more raters agree on each episode.',
    agreement === 'adjudicated' && 'Only adjudicated episodes.',
    !query.origins.includes('heard') && 'No labels that were heard on their own.',
    !query.origins.includes('bulk') && 'No labels that were accepted in bulk.',
    query.origins.includes('proposal') && 'Episodes with no label are taken with their proposal.',
    query.withoutUnsure && 'No labels that were marked unsure.',
    query.blindOnly && 'Only labels that were made blind.',
    minSnrDb !== null && `Only episodes at least ${minSnrDb} dB over the room’s noise.`,
    balance.maxPerPatient !== null &&
      `At most ${balance.maxPerPatient} of a class from one patient.`,
    balance.maxPerClass !== null && `At most ${balance.maxPerClass} of each class.`,
    balance.evenClasses && 'Every class is cut down to the smallest.',
    isCut && `Drawn with seed ${balance.seed}, so the classes’ shares are not those of a night.`,
  ].filter((line) => typeof line === 'string')
}

/** `members` are those that are exported. It holds no name, date or path. */
export function dataSheet(set: SetSummary, members: readonly Member[]): string {
  const { patients, classes, cells, byClass, total } = countsOf(members)
  const nights = new Set(members.flatMap(({ place }) => place?.study ?? []))
  const raters = new Set(members.flatMap(({ labels }) => labels.map(({ rater }) => rater)))
  const leftOut = set.counts.total - total
  const classRows = classes.map((name, k) => [
    asText(name),
    SOUND_CLASSES.find(({ id }) => id === name)?.meaning ?? '',
    byClass[k],
    cells.filter((row) => row[k] > 0).length,
  ])
  const basisRows = BASES.flatMap((basis) => {
    const count = members.filter((member) => member.basis === basis).length
    return count > 0 ? [[basis, BASIS_MEANINGS[basis], count]] : []
  })
  const labelled = raters.size > 0 ? `, with labels by ${counted(raters.size, 'rater')}` : ''
  const origin = set.query
    ? `${counted(nights.size, 'night')} of ${counted(patients.length, 'patient')}${labelled}`
    : counted(patients.length, 'source')
  const chosen = set.query ? describeQuery(set.query) : ['Imported from a folder of clips.']
  const paragraphs = [
    '# Data sheet',
    `${counted(total, 'clip')} from ${origin}, exported by Stertor. The hash of the whole set is \`${set.hash}\`.`,
    set.synthetic && 'Some or all of the nights are synthetic. They say nothing of real patients.',
    leftOut > 0 &&
      `The class \`other\` was left out of this export, with ${counted(leftOut, 'clip')}.`,
    '## Classes',
    table(['Class', 'Meaning', 'Clips', 'Patients'], classRows),
    '## Where the classes come from',
    table(['`basis`', 'Meaning', 'Clips'], basisRows),
    '## How the episodes were chosen',
    chosen.map((line) => `- ${line}`).join('\n'),
    '## Files',
    table(['File', 'Holds'], FILES),
    '## Use',
    'Split by `source`, never by clip. One patient’s clips share a room, a microphone and an airway, and a model that is tested on a patient whom it has heard looks better than it is.',
    'Patients and nights are numbered anew, and no name, note, date or path is kept. The clips are still recordings of people: any of them may hold speech, above all those of the class `other`. The consent under which they were recorded still applies.',
  ]
  return `${paragraphs.filter((text) => typeof text === 'string').join('\n\n')}\n`
}
