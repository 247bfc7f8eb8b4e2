import { Option, type Command } from 'commander'
import { indexOfMax } from '../../core/dsp/statistics'
import { UserError } from '../../core/errors'
import { SEVERITIES, SEVERITY_NAMES, screensPositive } from '../../core/severity/classes'
import { ENERGY_LEVELS, PAUSE_SECONDS } from '../../core/severity/types'
import type {
  FeatureTest,
  NightKind,
  PauseSeconds,
  SeverityCohort,
  SeverityEstimate,
} from '../../core/severity/types'
import type { SeverityFeatures, SeverityModel, SeverityScores } from '../../core/severity/types'
import { describeShare } from '../../core/severity/words'
import { formatDuration } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { severityCohort } from '../../library/severity/cohort'
import { estimateSeverity } from '../../library/severity/estimate'
import { readSeverityModel } from '../../library/severity/model-file'
import { nightFeatures } from '../../library/severity/night-features'
import { trainSeverity } from '../../library/severity/train'
import { inLibrary, libraryCommand, numberIn, type LibraryOptions } from '../options'
import { alignColumns, asJob, print, warn } from '../terminal'

type KindOptions = LibraryOptions & { kind?: NightKind }
type TrainOptions = KindOptions & { paper?: boolean; pause: string; seed: number }

const NO_MODEL = 'The library has no severity model. Train one with "stertor train-severity".'
const SIGNIFICANT = 0.05

function kindOption(): Option {
  const description = 'the nights to learn from; real ones, unless there are none'
  return new Option('--kind <kind>', description).choices(['real', 'synthetic'])
}

function cohortSummary({ kind, nights, patients, refusal }: SeverityCohort): string[] {
  const rows = nights.map(({ study, patient, ahi, severity, reason }) => [
    study,
    patient,
    ahi?.perHour.toFixed(1) ?? '',
    severity ?? '',
    reason ?? '',
  ])
  const counts = SEVERITIES.map((severity) => `${patients[severity]} ${severity}`).join(', ')
  return [
    ...alignColumns([['Study', 'Patient', 'AHI', 'Class', 'Why it is left out'], ...rows]),
    refusal ?? `Patients with ${kind} nights to train on: ${counts}.`,
  ]
}

function featuresSummary({ scopeNote, seconds, transitions, cyclic }: SeverityFeatures): string[] {
  const { magnitudes, frequenciesHz, cyclicHz } = cyclic
  const peak = indexOfMax(magnitudes)
  const bandHz = frequenciesHz[Math.floor(peak / cyclicHz.length)]
  return [
    `${scopeNote} That is ${formatDuration(seconds)}.`,
    ...alignColumns([
      ['From, to', ...ENERGY_LEVELS],
      ...transitions.map((row, from) => [
        ENERGY_LEVELS[from],
        ...row.map((share) => share.toFixed(5)),
      ]),
    ]),
    `The cyclic spectrum peaks at ${cyclicHz[peak % cyclicHz.length].toFixed(3)} Hz, in the band at ${Math.round(bandHz)} Hz.`,
  ]
}

function scoresRow(name: string, { accuracy, screen }: SeverityScores): string[] {
  const { sensitivity, specificity } = screen
  const counts = [sensitivity, specificity].map(({ count, of }) => `${count} of ${of}`)
  return [name, describeShare(accuracy), ...counts]
}

function featureRow({ name, anova, pairs }: FeatureTest): string[] {
  const differing = pairs.filter(({ p }) => p < SIGNIFICANT).map(({ classes }) => classes.join('–'))
  return [
    name,
    anova.f.toPrecision(3),
    anova.p < 0.001 ? '<0.001' : anova.p.toFixed(3),
    differing.join(', '),
  ]
}

function modelSummary({ id, kind, features, evaluation, leftOut }: SeverityModel): string[] {
  const { nested, optimistic, baseline, fittedBaseline, chance, nights, scheme } = evaluation
  return [
    `Severity model ${id}, from ${counted(nights.length, `${kind} night`)}. Evaluation: ${scheme}.`,
    '',
    ...alignColumns([
      ['', 'Four classes', 'Apnea found', 'Normal found'],
      scoresRow('Nested', nested),
      ...(optimistic ? [scoresRow('The paper’s way (optimistic)', optimistic)] : []),
      scoresRow('Acoustic apneas per hour', baseline),
      scoresRow('The same, with learnt borders', fittedBaseline),
      ['Always the largest class', `${Math.round(100 * chance)}%`, '', ''],
    ]),
    '',
    ...alignColumns([
      ['Scored, estimated', ...SEVERITIES],
      ...nested.confusion.map((row, truth) => [SEVERITIES[truth], ...row.map(String)]),
    ]),
    '',
    ...alignColumns([
      ['Chosen feature', 'F', 'p', `Pairs that differ (Tukey, p < ${SIGNIFICANT})`],
      ...features.map(featureRow),
    ]),
    'The features were chosen on these nights, so their p-values are too small.',
    ...leftOut.map(({ study, reason }) => `Left out ${study}: ${reason}`),
  ]
}

function printModel(options: LibraryOptions, model: SeverityModel): void {
  warn(model.warnings)
  print(options, model, () => modelSummary(model))
}

function estimateSummary({ severity, reason, notes, model }: SeverityEstimate): string[] {
  if (severity === null) return [`No class is given. ${reason}`]
  return [
    `Estimated from sound: ${SEVERITY_NAMES[severity]}. This is not a diagnosis.`,
    `On patients that it had not heard, model ${model.id} gave the scored class in ${describeShare(model.scores.accuracy)}.`,
    ...notes,
  ]
}

export function addSeverityCommands(program: Command): void {
  libraryCommand(program, 'severity <study>', 'estimate a night’s severity from its sound').action(
    (id: string, options: LibraryOptions) =>
      inLibrary(options, async (library) => {
        const estimate = await asJob((job) => estimateSeverity(library, id, job))
        if (!estimate) throw new UserError(NO_MODEL)
        const positive = estimate.severity && screensPositive(estimate.severity)
        print(options, { study: id, ...estimate, screensPositive: positive }, () =>
          estimateSummary(estimate),
        )
      }),
  )

  libraryCommand(program, 'severity-nights', 'list the nights that severity can be trained on')
    .addOption(kindOption())
    .action((options: KindOptions) =>
      inLibrary(options, (library) => {
        const cohort = severityCohort(library, options.kind)
        print(options, cohort, () => cohortSummary(cohort))
      }),
    )

  libraryCommand(
    program,
    'severity-features <study>',
    'measure a night’s transitions and cyclic spectrum',
  ).action((id: string, options: LibraryOptions) =>
    inLibrary(options, async (library) => {
      const { features, reason } = await asJob((job) => nightFeatures(library, id, job))
      const listed = features && {
        ...features,
        cyclic: { ...features.cyclic, magnitudes: [...features.cyclic.magnitudes] },
      }
      print(options, { study: id, features: listed, reason }, () =>
        features ? featuresSummary(features) : [`The night is too poor to judge. ${reason}`],
      )
    }),
  )

  libraryCommand(program, 'train-severity', 'train and evaluate severity on the scored nights')
    .addOption(kindOption())
    .option('--paper', 'also evaluate in the paper’s own, optimistic way')
    .addOption(
      new Option('--pause <seconds>', 'the silence that counts as a pause; the paper’s is 20')
        .choices(PAUSE_SECONDS.map(String))
        .default('10'),
    )
    .option('--seed <n>', 'deals the folds', numberIn(0, 2 ** 31 - 1, 'whole number'), 1)
    .action((options: TrainOptions) =>
      inLibrary(options, async (library) => {
        const training = { ...options, pauseSeconds: Number(options.pause) as PauseSeconds }
        printModel(options, await asJob((job) => trainSeverity(library, training, job)))
      }),
    )

  libraryCommand(program, 'severity-model', 'show the severity model and its evaluation').action(
    (options: LibraryOptions) =>
      inLibrary(options, (library) => {
        const model = readSeverityModel(library)
        if (!model) throw new UserError(NO_MODEL)
        printModel(options, model)
      }),
  )
}
