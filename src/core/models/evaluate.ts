import { UserError } from '../errors'
import { groupBy } from '../learn/rows'
import { counted } from '../words'
import { DEFAULT_FOLD_COUNT, defaultScheme, SCHEMES } from './evaluation'
import type { Evaluation, EvaluationPlan, FoldSummary, Outcome } from './evaluation'
import { postApneaEvents, type TimedOutcome } from './events'
import type { Example } from './example'
import { byPatient, classesOf, inOrder } from './folds'
import { scoresOf } from './metrics'
import type { Model, Prediction } from './model'
import { predictNight } from './predict'
import type { TrainingSettings } from './settings'
import { splitsOf, type Split } from './splits'
import { train, whyUntrainable } from './train'
import { NO_WATCH, type Watch } from './watch'

const FOLD_SET = { name: 'A fold', hash: '' }

async function test(
  model: Model,
  tested: readonly Example[],
  watch: Watch,
): Promise<Map<Example, Prediction>> {
  const predictions = new Map<Example, Prediction>()
  for (const sounds of groupBy(inOrder(tested), ({ night }) => night).values()) {
    const said = await predictNight(model, sounds, {}, watch)
    for (const [i, example] of sounds.entries()) predictions.set(example, said[i])
  }
  return predictions
}

/** The splits that have enough to learn from, and a warning of the others. */
function usableSplits(all: readonly Split[]): { splits: Split[]; warnings: string[] } {
  const reasons = all.map(({ trained }) => whyUntrainable(trained))
  const splits = all.filter((_, i) => reasons[i] === null)
  const reason = reasons.find((why) => why !== null)
  if (reason === undefined) return { splits, warnings: [] }
  if (splits.length === 0) {
    throw new UserError(`Too little is left once the tested examples are set aside. ${reason}`)
  }
  const untested = all.flatMap(({ tested }, i) => (reasons[i] === null ? [] : tested))
  const warning = `${counted(untested.length, 'example')} could not be tested, with too little left to learn from. ${reason}`
  return { splits, warnings: [warning] }
}

/** Trains a model for each fold, and scores it on the examples that the fold holds out. */
export async function evaluate(
  given: readonly Example[],
  settings: TrainingSettings,
  plan: EvaluationPlan = {},
  watch: Watch = NO_WATCH,
): Promise<Evaluation> {
  const why = whyUntrainable(given)
  if (why) throw new UserError(why)
  const examples = inOrder(given)
  const classes = classesOf(examples)
  const { scheme = defaultScheme(byPatient(examples).length), foldCount = DEFAULT_FOLD_COUNT } =
    plan
  const { splits, warnings } = usableSplits(splitsOf(examples, scheme, foldCount, settings.seed))

  const folds: FoldSummary[] = []
  const outcomes: Outcome[] = []
  const timed: TimedOutcome[] = []
  const untaught = new Set<string>()
  for (const [fold, { trained, tested }] of splits.entries()) {
    const report = (share: number): Promise<void> =>
      watch(`Fold ${fold + 1} of ${splits.length}`, (fold + share) / splits.length)
    const model = await train(trained, settings, FOLD_SET, (_, share) => report(share))
    for (const [example, said] of await test(model, tested, () => report(1))) {
      const { id, patient, night, interval } = example
      const outcome = { id, patient, night, class: example.class, predicted: said.class }
      const shares = new Map(Object.entries(said.probabilities))
      outcomes.push({ ...outcome, probabilities: classes.map((k) => shares.get(k) ?? 0), fold })
      if (night !== null && interval) timed.push({ ...outcome, night, start: interval.start })
      if (!shares.has(example.class)) untaught.add(example.class)
    }
    folds.push({
      testedPatients: byPatient(tested).map(([{ patient }]) => patient),
      trainedCount: trained.length,
      testedCount: tested.length,
    })
  }
  if (untaught.size > 0) {
    const names = [...untaught].map((name) => `"${name}"`).join(', ')
    warnings.push(
      `Some folds had too few examples of ${names} to learn from, and those count as errors. Add examples from more patients.`,
    )
  }
  return {
    scheme,
    seenPatient: SCHEMES.some(({ id, seenPatient }) => id === scheme && seenPatient),
    settings,
    folds,
    ...scoresOf(outcomes, classes),
    outcomes,
    postApneaEvents: postApneaEvents(timed),
    warnings,
  }
}
