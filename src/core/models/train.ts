import { UserError } from '../errors'
import { groupBy } from '../learn/rows'
import { counted } from '../words'
import { fitDefault, MIN_CONTEXT_EXAMPLES } from './default-method'
import { FEATURE_VERSION, type Example } from './example'
import { CONTEXT_FEATURE_NAMES, SOUND_FEATURE_NAMES, THESIS_FEATURE_NAMES } from './feature-names'
import { byPatient, classesOf, inOrder } from './folds'
import { MODEL_FORMAT, MODEL_VERSION, type Fit, type Model, type SetIdentity } from './model'
import type { TrainingSettings } from './settings'
import { fitThesis } from './thesis-method'
import { NO_WATCH, type Watch } from './watch'

/** One for each fold of the calibration. */
const MIN_EXAMPLES_PER_CLASS = 3

/** More than this are names of files or free text, and not classes. */
const MAX_CLASSES = 100

const MAX_LISTED_CLASSES = 8

type Classed = Pick<Example, 'class'>

function countsOf(examples: readonly Classed[]): [name: string, count: number][] {
  return [...groupBy(examples, (example) => example.class)]
    .map(([name, { length }]): [string, number] => [name, length])
    .sort((a, b) => b[1] - a[1])
}

function listed(counts: readonly [string, number][]): string {
  const shown = counts.slice(0, MAX_LISTED_CLASSES).map(([name, count]) => `${count} of "${name}"`)
  return [...shown, ...(counts.length > shown.length ? ['…'] : [])].join(', ')
}

/** Why these examples cannot be trained on, or null if they can. It needs no features. */
export function whyUntrainable(examples: readonly Classed[]): string | null {
  const counts = countsOf(examples)
  const usable = counts.filter(([, count]) => count >= MIN_EXAMPLES_PER_CLASS).length
  if (usable > MAX_CLASSES) {
    return `Training takes at most ${MAX_CLASSES} classes, and here are ${usable}. Join some of them.`
  }
  if (usable >= 2) return null
  const missing = [0, 1].reduce(
    (total, i) => total + Math.max(0, MIN_EXAMPLES_PER_CLASS - (counts.at(i)?.[1] ?? 0)),
    0,
  )
  const held = counts.length > 0 ? listed(counts) : 'none'
  return `Training needs at least 2 classes with ${MIN_EXAMPLES_PER_CLASS} examples each, and has ${held}. Label at least ${missing} more${counts.length === 1 ? ', with another class' : ''}.`
}

function featureNamesOf(fit: Fit): string[] {
  if (fit.method === 'thesis') return [...THESIS_FEATURE_NAMES]
  return [...SOUND_FEATURE_NAMES, ...(fit.context ? CONTEXT_FEATURE_NAMES : [])]
}

function warningsOf(examples: Example[], rare: [string, number][], fit: Fit): string[] {
  const inNights = examples.filter(({ features }) => features.context).length
  return [
    rare.length > 0 &&
      `A class needs ${MIN_EXAMPLES_PER_CLASS} examples, so these were left out: ${listed(rare)}.`,
    byPatient(examples).length === 1 &&
      'All the examples are of one patient, so the model will be too sure of itself on others.',
    fit.method === 'default' &&
      !fit.context &&
      inNights > 0 &&
      `The model goes by the sound alone. Learning a night’s context needs ${MIN_CONTEXT_EXAMPLES} episodes from nights, of 2 classes or more, and the set has ${counted(inNights, 'episode')}.`,
  ].filter((warning) => warning !== false)
}

/**
 * The examples need `extrasFor(settings.method, 'training')`, and their order does not matter. With
 * too few, it throws a `UserError` that says how many are needed.
 */
export async function train(
  given: readonly Example[],
  { method, seed, falseAlarmRule }: TrainingSettings,
  set: SetIdentity,
  watch: Watch = NO_WATCH,
): Promise<Model> {
  const why = whyUntrainable(given)
  if (why) throw new UserError(why)
  const ordered = inOrder(given)
  const rare = countsOf(ordered).filter(([, count]) => count < MIN_EXAMPLES_PER_CLASS)
  const rareNames = new Set(rare.map(([name]) => name))
  const examples = ordered.filter((example) => !rareNames.has(example.class))
  const classes = classesOf(examples)
  const fit = method === 'thesis' ? fitThesis : fitDefault
  const fitted = await fit({ examples, classes, seed }, watch)
  return {
    format: MODEL_FORMAT,
    version: MODEL_VERSION,
    set: { name: set.name, hash: set.hash },
    features: { version: FEATURE_VERSION, names: featureNamesOf(fitted) },
    settings: { method, seed, falseAlarmRule },
    classes,
    counts: classes.map((name) => examples.filter((example) => example.class === name).length),
    patientCount: byPatient(examples).length,
    warnings: warningsOf(examples, rare, fitted),
    fitted,
  }
}
