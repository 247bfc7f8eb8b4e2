import type { JSX } from 'react'
import { className } from '../../core/model/classes'
import type { ClassScore, Estimate, Rates } from '../../core/models/evaluation'
import { inClassOrder } from '../../core/sets/counts'
import type { SetEvaluation } from '../../core/sets/trained'
import { counted } from '../../core/words'
import { Chart, type Scale } from '../charts/Chart'
import { ConfusionTable } from '../charts/ConfusionTable'
import { openMembers } from '../sets/members'
import { Notice, Select, Warnings } from '../shell/fields'
import { Figure } from '../shell/Figure'
import { attempt } from '../shell/messages'
import { useSettings } from '../shell/settings'

const MAX_PATIENT_ROWS = 200

function interval({ low, high }: Estimate): string {
  return `${low.toFixed(2)}–${high.toFixed(2)}`
}

function RatesTable({ heading, rows }: { heading: string; rows: [string, Rates][] }): JSX.Element {
  const cell = (estimate: Estimate | null): JSX.Element => (
    <td className="number">
      {estimate ? (
        <>
          {estimate.value.toFixed(2)} <small>{interval(estimate)}</small>
        </>
      ) : (
        '–'
      )}
    </td>
  )
  return (
    <div className="counts" role="region" aria-label={`By ${heading.toLowerCase()}`} tabIndex={0}>
      <table className="compact">
        <thead>
          <tr>
            <th>{heading}</th>
            {['Episodes', 'Sensitivity', 'Specificity', 'Precision'].map((name) => (
              <th key={name} className="number">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([name, rates]) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td className="number">{rates.truePositives + rates.falseNegatives}</td>
              {cell(rates.sensitivity)}
              {cell(rates.specificity)}
              {cell(rates.precision)}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

function Curves({ score: { roc, calibration, auc } }: { score: ClassScore }): JSX.Element {
  const share = (name: string): { name: string; low: number; high: number } => ({
    name,
    low: 0,
    high: 1,
  })
  const diagonal = (x: Scale, y: Scale): JSX.Element => (
    <path className="guide" d={`M${x(0)} ${y(0)}L${x(1)} ${y(1)}`} />
  )
  const most = Math.max(1, ...calibration.map(({ count }) => count))
  return (
    <div className="cards">
      <div>
        <h3>ROC{auc !== null && `, area ${auc.toFixed(3)}`}</h3>
        <Chart label="ROC curve" x={share('1 − specificity')} y={share('Sensitivity')}>
          {(x, y) => (
            <>
              {diagonal(x, y)}
              <polyline
                className="stroke"
                points={roc
                  .map((point) => `${x(point.falsePositiveRate)},${y(point.sensitivity)}`)
                  .join(' ')}
              />
            </>
          )}
        </Chart>
      </div>
      <div>
        <h3>Calibration</h3>
        <Chart
          label="Calibration curve"
          x={share('Probability given')}
          y={share('Share that was right')}
        >
          {(x, y) => (
            <>
              {diagonal(x, y)}
              {calibration.map(({ predicted, observed, count }) => (
                <circle
                  key={predicted}
                  className="point"
                  cx={x(predicted)}
                  cy={y(observed)}
                  r={3 + 5 * Math.sqrt(count / most)}
                >
                  <title>{counted(count, 'episode')}</title>
                </circle>
              ))}
            </>
          )}
        </Chart>
      </div>
    </div>
  )
}

interface Props {
  setId: string | null
  evaluation: SetEvaluation
  /** The class whose curves and patients are shown. */
  focus: string
  onFocus: (classId: string) => void
}

export function EvaluationView({ setId, evaluation, focus, onFocus }: Props): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const { outcomes, accuracy, postApneaEvents: events, byPatient } = evaluation
  const classes = evaluation.classes.toSorted(inClassOrder)
  const inOrder = <T,>(items: readonly T[]): T[] =>
    classes.map((id) => items[evaluation.classes.indexOf(id)])
  const byClass = inOrder(evaluation.byClass)
  const names = classes.map((id) => className(id, labClasses))
  const k = Math.max(0, classes.indexOf(focus))
  const open = (row: number, column: number, title: string): void =>
    attempt(
      openMembers(
        setId,
        title,
        outcomes.filter(
          (outcome) => outcome.class === classes[row] && outcome.predicted === classes[column],
        ),
      ),
    )
  return (
    <>
      {evaluation.seenPatient && (
        <Notice>
          <p>
            <strong>The tested patients were also trained on.</strong> These figures flatter the
            model, and say nothing of a new patient.
          </p>
        </Notice>
      )}
      <Warnings warnings={evaluation.warnings} />
      <div className="cards figures">
        <Figure name="Balanced accuracy" value={evaluation.balancedAccuracy.toFixed(2)}>
          The mean over {counted(classes.length, 'class', 'classes')}
        </Figure>
        <Figure name="Accuracy" value={accuracy.value.toFixed(2)} beside={interval(accuracy)}>
          {counted(outcomes.length, 'episode')} of {counted(byPatient.length, 'patient')}
        </Figure>
        {events && (
          <Figure
            name="Post-apnea events"
            value={`${events.hits} of ${events.hits + events.misses}`}
            beside="found"
          >
            {counted(events.falseAlarms, 'false alarm')}
            {events.precision && `; precision ${events.precision.value.toFixed(2)}`}
          </Figure>
        )}
      </div>
      <div className="cards wide">
        <section className="card stack">
          <h2>Labels against the model</h2>
          <ConfusionTable
            axes={['Label', 'Model']}
            names={names}
            counts={inOrder(evaluation.confusion).map(inOrder)}
            onOpen={open}
          />
          <small>A cell opens its episodes.</small>
        </section>
        <section className="card stack">
          <h2>By class, with 95% intervals</h2>
          <RatesTable heading="Class" rows={byClass.map((score, i) => [names[i], score])} />
        </section>
      </div>
      <section className="card stack">
        <div className="row">
          <h2>One class against the rest</h2>
          <Select
            bare
            label="Class"
            value={classes[k]}
            options={classes.map((id, i) => [id, names[i]] as const)}
            onChange={onFocus}
          />
        </div>
        <div className="cards wide">
          <Curves score={byClass[k]} />
          <RatesTable
            heading="Patient"
            rows={byPatient
              .slice(0, MAX_PATIENT_ROWS)
              .map((score) => [score.patient, inOrder(score.byClass)[k]])}
          />
        </div>
      </section>
    </>
  )
}
