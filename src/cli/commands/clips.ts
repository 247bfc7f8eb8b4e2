// The commands that learn from a list of clips, and need no library.
import { accessSync, constants } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { DEFAULT_FOLD_COUNT, SCHEME_IDS, type Scheme } from '../../core/models/evaluation'
import { defaultSettings, type TrainingSettings } from '../../core/models/settings'
import { counted } from '../../core/words'
import { classifyClips, evaluateOnClips, trainOnClips } from '../../library/clips/clip-models'
import { blaming, FileError } from '../../library/files/file-errors'
import { readModelFile, writeModelFile } from '../../library/models/model-file'
import { evaluationSummary } from '../model-summaries'
import { command, numberIn, type CommonOptions } from '../options'
import { alignColumns, asJob, print, warn } from '../terminal'
import { withMethodOptions } from './training/options'

interface ClipOptions extends CommonOptions {
  clips: string
}

type LearningOptions = ClipOptions & Pick<TrainingSettings, 'method' | 'seed'>

function learningCommand(program: Command, name: string, description: string): Command {
  return withMethodOptions(
    command(program, name, description).requiredOption(
      '--clips <csv>',
      'a list with the columns file, label and source',
    ),
  )
}

function settingsOf({ method, seed }: LearningOptions): TrainingSettings {
  return { ...defaultSettings(method), seed }
}

/** Before the training, and not after it. */
function checkOut(out: string, clips: string): void {
  if (resolve(out) === resolve(clips)) {
    throw new FileError(out, 'it is the list of clips. Choose another name for the model.')
  }
  blaming(out, () => accessSync(dirname(out), constants.W_OK))
}

export function addClipCommands(program: Command): void {
  learningCommand(program, 'train', 'train a model on a list of clips')
    .requiredOption('--out <file>', 'the model file to write')
    .action(async (options: LearningOptions & { out: string }) => {
      checkOut(options.out, options.clips)
      const model = await asJob((job) => trainOnClips(options.clips, settingsOf(options), job))
      writeModelFile(options.out, model)
      const { set, settings, classes, counts, patientCount, warnings } = model
      warn(warnings)
      const document = { file: options.out, set, settings, classes, counts, patientCount, warnings }
      print(options, document, () => [
        `Wrote ${options.out}, trained on the clips of ${counted(patientCount, 'source')}:`,
        ...alignColumns(classes.map((name, k) => [name, String(counts[k])])),
      ])
    })

  command(program, 'classify', 'give each clip of a list a class, by a model')
    .requiredOption('--model <file>', 'a model file')
    .requiredOption('--clips <csv>', 'a list with the column file')
    .action(async (options: ClipOptions & { model: string }) => {
      const model = readModelFile(options.model)
      const clips = await asJob((job) => classifyClips(model, options.clips, job))
      print(options, { clips }, () =>
        alignColumns([
          ['Clip', 'Class', 'Probability'],
          ...clips.map((clip) => [
            clip.file,
            clip.class,
            clip.probabilities[clip.class].toFixed(2),
          ]),
        ]),
      )
    })

  learningCommand(program, 'evaluate', 'test a method on a list of clips, in folds by source')
    .addOption(
      new Option('--scheme <name>', 'who is trained on, and who is tested')
        .choices(SCHEME_IDS)
        .default('grouped-folds'),
    )
    .option('--folds <n>', 'how many folds', numberIn(2, 100, 'whole number'), DEFAULT_FOLD_COUNT)
    .action(async (options: LearningOptions & { scheme: Scheme; folds: number }) => {
      const plan = { scheme: options.scheme, foldCount: options.folds }
      const evaluation = await asJob((job) =>
        evaluateOnClips(options.clips, settingsOf(options), plan, job),
      )
      warn(evaluation.warnings)
      print(options, evaluation, () => evaluationSummary(evaluation))
    })
}
