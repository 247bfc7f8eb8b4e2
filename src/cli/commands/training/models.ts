import { Option, type Command } from 'commander'
import { UserError } from '../../../core/errors'
import { SCHEME_IDS, type Scheme } from '../../../core/models/evaluation'
import { defaultSettings } from '../../../core/models/settings'
import type { LibraryModel, ModelProposals, SetEvaluation } from '../../../core/sets/trained'
import { counted } from '../../../core/words'
import {
  applyModel,
  readModelProposals,
  removeModelProposals,
} from '../../../library/models/apply-model'
import {
  exportModel,
  findModel,
  importModel,
  listModels,
  readEvaluation,
  removeModel,
} from '../../../library/models/models'
import { runExperiment, trainModel } from '../../../library/models/train-model'
import { findSet } from '../../../library/sets/sets'
import type { Library } from '../../../library/store/library'
import { span } from '../../documents'
import { evaluationSummary } from '../../model-summaries'
import { inLibrary, libraryCommand, numberIn, someText, type LibraryOptions } from '../../options'
import { alignColumns, asJob, print, warn } from '../../terminal'
import { withMethodOptions, type MethodOptions } from './options'

interface TrainOptions extends MethodOptions {
  name?: string
  falseAlarmRule?: boolean
}

function modelRow({ id, name, summary, evaluations }: LibraryModel): string[] {
  const honest = evaluations.find(({ seenPatient }) => !seenPatient)
  const score = honest ? `${honest.balancedAccuracy.toFixed(3)}, ${honest.scheme}` : '–'
  return [id, name, summary.settings.method, summary.set.name, score]
}

function scoresOf(evaluation: SetEvaluation): string[] {
  const outcomes = evaluation.outcomes.map((outcome) => ({
    ...outcome,
    id: String(outcome.id),
    night: outcome.place?.study ?? null,
  }))
  return evaluationSummary({ ...evaluation, outcomes })
}

function showModel(library: Library, model: LibraryModel, options: LibraryOptions): void {
  const { id, name, set, summary, notEvaluated } = model
  const { method, seed, falseAlarmRule } = summary.settings
  const evaluations = model.evaluations.map(({ scheme }) => readEvaluation(library, id, scheme))
  warn([...summary.warnings, ...evaluations.flatMap(({ warnings }) => warnings)])
  print(options, { ...model, evaluations }, () => [
    `Model ${id}: ${name}`,
    `Method ${method}, seed ${seed}, false-alarm rule ${falseAlarmRule ? 'on' : 'off'}.`,
    `Trained on ${summary.set.name}${set ? '' : ', which is not in this library'}.`,
    ...(notEvaluated === null ? [] : [`Not evaluated. ${notEvaluated}`]),
    ...evaluations.flatMap((evaluation) => ['', ...scoresOf(evaluation)]),
  ])
}

function proposalsSummary({ model, classes, episodes }: ModelProposals): string[] {
  const countOf = (name: string): number =>
    episodes.filter((episode) => episode.class === name).length
  return [
    `"${model.name}" has classed ${counted(episodes.length, 'episode')}:`,
    ...alignColumns(classes.map((name) => [name, String(countOf(name))])),
  ]
}

function showProposals(library: Library, studyId: string, options: LibraryOptions): void {
  const proposals = readModelProposals(library, studyId)
  if (!proposals)
    throw new UserError(
      'No model has been applied to this night. Apply one with "stertor model apply".',
    )
  const episodes = proposals.episodes.map((episode) => ({
    episode: episode.episodeId,
    ...span(episode),
    class: episode.class,
    probabilities: Object.fromEntries(
      proposals.classes.map((name, k) => [name, episode.probabilities[k]]),
    ),
  }))
  print(options, { ...proposals, episodes }, () => proposalsSummary(proposals))
}

function addTraining(group: Command): void {
  withMethodOptions(
    libraryCommand(group, 'train <set>', 'train a model, and evaluate it on patients left out'),
  )
    .option('--name <name>', 'the model’s name', someText)
    .option('--false-alarm-rule', 'a post-apnea sound counts only after 10 s of silence')
    .option('--no-false-alarm-rule', 'turn off that rule, which the thesis’s method has on')
    .action((text: string, options: TrainOptions) =>
      inLibrary(options, async (library) => {
        const { method, seed, falseAlarmRule = defaultSettings(method).falseAlarmRule } = options
        const { id } = findSet(library, text)
        const model = await asJob((job) =>
          trainModel(library, id, { method, seed, falseAlarmRule }, options.name, job),
        )
        showModel(library, model, options)
      }),
    )

  libraryCommand(group, 'evaluate <model>', 'run an experiment with a model’s settings and set')
    .addOption(
      new Option('--scheme <name>', 'who is trained on, and who is tested').choices(SCHEME_IDS),
    )
    .option('--folds <n>', 'for the schemes that have folds', numberIn(2, 100, 'whole number'))
    .action((text: string, options: LibraryOptions & { scheme?: Scheme; folds?: number }) =>
      inLibrary(options, async (library) => {
        const { id } = findModel(library, text)
        const plan = { scheme: options.scheme, foldCount: options.folds }
        const evaluation = await asJob((job) => runExperiment(library, id, plan, job))
        warn(evaluation.warnings)
        print(options, evaluation, () => scoresOf(evaluation))
      }),
    )
}

function addProposals(group: Command): void {
  libraryCommand(
    group,
    'apply <model> <study>',
    'give a night a model’s proposals; no label changes',
  ).action((text: string, studyId: string, options: LibraryOptions) =>
    inLibrary(options, async (library) => {
      const { id } = findModel(library, text)
      const { warnings } = await asJob((job) => applyModel(library, id, studyId, job))
      warn(warnings)
      showProposals(library, studyId, options)
    }),
  )

  libraryCommand(group, 'proposals <study>', 'what the applied model proposes for a night').action(
    (studyId: string, options: LibraryOptions) =>
      inLibrary(options, (library) => showProposals(library, studyId, options)),
  )

  libraryCommand(group, 'withdraw <study>', 'take a model’s proposals off a night').action(
    (studyId: string, options: LibraryOptions) =>
      inLibrary(options, (library) => {
        const withdrawn = removeModelProposals(library, studyId)
        print(options, { withdrawn }, () => [
          withdrawn
            ? 'Took the model’s proposals off the night.'
            : 'The night had no model’s proposals.',
        ])
      }),
  )
}

export function addModelCommands(program: Command): void {
  libraryCommand(program, 'models', 'list the library’s models').action((options: LibraryOptions) =>
    inLibrary(options, (library) => {
      const models = listModels(library)
      const head = ['Model', 'Name', 'Method', 'Set', 'Balanced accuracy on new patients']
      print(options, { models }, () =>
        models.length === 0 ? ['No models yet.'] : alignColumns([head, ...models.map(modelRow)]),
      )
    }),
  )

  const group = program
    .command('model')
    .description('train, evaluate and apply a model in the library, given by its id or name')
  addTraining(group)
  addProposals(group)

  libraryCommand(group, 'show <model>', 'a model’s settings and evaluations').action(
    (text: string, options: LibraryOptions) =>
      inLibrary(options, (library) => showModel(library, findModel(library, text), options)),
  )

  libraryCommand(group, 'export <model>', 'write a model file')
    .requiredOption('--out <file>', 'the file to write')
    .action((text: string, options: LibraryOptions & { out: string }) =>
      inLibrary(options, (library) => {
        exportModel(library, findModel(library, text).id, options.out)
        print(options, { file: options.out }, () => [`Wrote ${options.out}.`])
      }),
    )

  libraryCommand(group, 'import <file>', 'add a model file to the library')
    .option('--name <name>', 'the model’s name, else the file’s', someText)
    .action((path: string, options: LibraryOptions & { name?: string }) =>
      inLibrary(
        options,
        (library) => showModel(library, importModel(library, path, options.name), options),
        'create',
      ),
    )

  libraryCommand(
    group,
    'remove <model>',
    'remove a model, its evaluations and its proposals',
  ).action((text: string, options: LibraryOptions) =>
    inLibrary(options, (library) => {
      const { id, name } = findModel(library, text)
      removeModel(library, id)
      print(options, { removed: id }, () => [`Removed "${name}".`])
    }),
  )
}
