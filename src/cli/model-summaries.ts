import { SCHEMES, type Estimate, type Evaluation } from '../core/models/evaluation'
import { counted } from '../core/words'
import { alignColumns } from './terminal'

function withInterval(estimate: Estimate | null): string {
  if (!estimate) return '–'
  return `${estimate.value.toFixed(3)} (${estimate.low.toFixed(2)}–${estimate.high.toFixed(2)})`
}

export function evaluationSummary(evaluation: Evaluation): string[] {
  const { scheme, folds, outcomes, byPatient, byClass, postApneaEvents: events } = evaluation
  const name = SCHEMES.find(({ id }) => id === scheme)?.name ?? scheme
  const rows = byClass.map((score) => [
    score.class,
    String(score.truePositives + score.falseNegatives),
    ...[score.sensitivity, score.specificity, score.precision].map(withInterval),
    score.auc?.toFixed(3) ?? '–',
  ])
  return [
    `${name}: ${counted(outcomes.length, 'example')} of ${counted(byPatient.length, 'patient')}, in ${counted(folds.length, 'fold')}.`,
    evaluation.seenPatient &&
      'The tested patients were also trained on, so this says nothing of a new patient.',
    `Balanced accuracy ${evaluation.balancedAccuracy.toFixed(3)}, accuracy ${withInterval(evaluation.accuracy)}.`,
    ...alignColumns([
      ['Class', 'Count', 'Sensitivity', 'Specificity', 'Precision', 'AUC'],
      ...rows,
    ]),
    events !== null &&
      `Post-apnea events: ${events.hits} hit, ${events.misses} missed, ${events.falseAlarms} false. Sensitivity ${withInterval(events.sensitivity)}, precision ${withInterval(events.precision)}.`,
  ].filter((line) => line !== false)
}
