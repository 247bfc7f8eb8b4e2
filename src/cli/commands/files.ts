// The commands that need no library.
import { Option, type Command } from 'commander'
import type { AnalyserOptions } from '../../core/analysis/sound-analyser'
import { MAX_AHI } from '../../core/demo/plan'
import { SECONDS_PER_HOUR, formatDuration } from '../../core/time/wall-clock'
import { recogniseFile } from '../../library/files/recognise'
import { analyseWithModel, type ClassifiedNight } from '../../library/models/analyse-with-model'
import { readModelFile } from '../../library/models/model-file'
import { analyseNight } from '../../library/night/analyse-night'
import { respirationOf } from '../../library/night/respiration'
import { DEFAULT_DEMO, writeDemo } from '../../library/night/write-demo'
import {
  analysisDocument,
  inspectDocument,
  respirationDocument,
  syncDocument,
  warningsOf,
} from '../documents'
import {
  choicesOf,
  command,
  numberIn,
  repeated,
  withNightOptions,
  withScoringOptions,
} from '../options'
import type { ChoiceOptions, CommonOptions } from '../options'
import {
  SYNTHETIC_NOTICE,
  analysisSummary,
  fileSummary,
  respirationSummary,
  syncSummary,
} from '../summaries'
import { asJob, print, warn } from '../terminal'

interface NightOptions extends CommonOptions, ChoiceOptions {
  psg?: string
  scoring?: string[]
  detector?: AnalyserOptions['detector']
  model?: string
}

interface DemoOptions extends CommonOptions {
  out: string
  hours: number
  seed: number
  ahi: number
}

function nightCommand(program: Command, name: string, description: string): Command {
  return withNightOptions(
    command(program, `${name} <media...>`, description)
      .option('--psg <edf>', 'the night’s PSG')
      .option('--scoring <file>', 'a scoring of the night; may be given again', repeated),
  )
}

async function analyse(
  media: string[],
  options: NightOptions,
): Promise<[ClassifiedNight, string[]]> {
  const files = { media, psg: options.psg, scorings: options.scoring }
  const choices = { ...choicesOf(options), detector: options.detector }
  const model = options.model === undefined ? null : readModelFile(options.model)
  const night = await asJob((job) =>
    model ? analyseWithModel(model, files, choices, job) : analyseNight(files, choices, job),
  )
  const warnings = [...night.warnings, ...(night.psg?.warnings ?? [])]
  warn(warnings)
  return [night, warnings]
}

export function addFileCommands(program: Command): void {
  withScoringOptions(command(program, 'inspect <file>', 'say what a file is and holds')).action(
    async (path: string, options: CommonOptions & ChoiceOptions) => {
      const file = await recogniseFile(path, choicesOf(options))
      warn(warningsOf(file))
      print(options, inspectDocument(file), () => fileSummary(file))
    },
  )

  nightCommand(program, 'analyze', 'find a night’s episodes and apneas')
    .option('--model <file>', 'a model file, which then gives each episode its class')
    .addOption(
      new Option('--detector <name>', 'thesis runs the detector as it was published').choices([
        'adaptive',
        'thesis',
      ]),
    )
    .action(async (media: string[], options: NightOptions) => {
      const [night, warnings] = await analyse(media, options)
      print(options, analysisDocument(night, warnings), () => analysisSummary(night))
    })

  nightCommand(program, 'sync', 'line a night’s sound up with its PSG').action(
    async (media: string[], options: NightOptions, self: Command) => {
      const needsPsg = 'error: sync needs --psg or --scoring'
      if (!options.psg && !options.scoring) self.error(needsPsg)
      const [{ sync }] = await analyse(media, options)
      if (!sync) self.error(needsPsg)
      print(options, syncDocument(sync), () => syncSummary(sync))
    },
  )

  command(program, 'respiration <edf>', 'classify a PSG’s flow in epochs, and find its apneas')
    .option('--channel <label>', 'the flow channel to use')
    .action(async (path: string, options: CommonOptions & { channel?: string }) => {
      const respiration = await respirationOf(path, options.channel)
      warn(respiration.warnings)
      print(options, respirationDocument(respiration), () => respirationSummary(respiration))
    })

  command(program, 'demo', 'write a synthetic night, with its true answers')
    .requiredOption('--out <dir>', 'the folder to write into')
    .option(
      '--hours <h>',
      'its length',
      numberIn(0.002, 100),
      DEFAULT_DEMO.seconds / SECONDS_PER_HOUR,
    )
    .option(
      '--seed <n>',
      'the same seed gives the same night',
      numberIn(0, 2 ** 31 - 1, 'whole number'),
      DEFAULT_DEMO.seed,
    )
    .option(
      '--ahi <n>',
      'apneas and hypopneas per hour of sleep',
      numberIn(0, MAX_AHI),
      DEFAULT_DEMO.ahi,
    )
    .action(async (options: DemoOptions) => {
      const { out, hours, seed, ahi } = options
      const seconds = Math.round(hours * SECONDS_PER_HOUR)
      const files = await asJob((job) => writeDemo(out, { seconds, seed, ahi }, job))
      print(options, { synthetic: true, duration: seconds, ...files }, () => [
        `Wrote a night of ${formatDuration(seconds)}: ${Object.values(files).join(', ')}`,
        SYNTHETIC_NOTICE,
      ])
    })
}
