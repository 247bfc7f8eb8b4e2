import { useState, type JSX } from 'react'
import { percent } from '../../core/report/wording'
import { SEVERITIES, SEVERITY_NAMES } from '../../core/severity/classes'
import type {
  FeatureTest,
  SeverityCohort,
  SeverityModel,
  SeverityScores,
  Share,
} from '../../core/severity/types'
import { counted } from '../../core/words'
import { ConfusionTable } from '../charts/ConfusionTable'
import { ask, runJob, useJobs } from '../shell/bridge'
import { Checkbox, Notice, SyntheticBadge, Warnings, formatDay } from '../shell/fields'
import { attempt, complain } from '../shell/messages'
import { useAnswer } from '../shell/use-answer'

const SIGNIFICANT = 0.05

function shareCell({ value, interval: [low, high] }: Share): JSX.Element {
  return (
    <td className="number">
      {percent(value)}{' '}
      <small>
        {Math.round(100 * low)}–{Math.round(100 * high)}
      </small>
    </td>
  )
}

function scoreRow(name: JSX.Element | string, scores: SeverityScores | null): JSX.Element | null {
  return (
    scores && (
      <tr>
        <td>{name}</td>
        {shareCell(scores.accuracy)}
        {shareCell(scores.screen.sensitivity)}
        {shareCell(scores.screen.specificity)}
      </tr>
    )
  )
}

function Features({ features }: { features: readonly FeatureTest[] }): JSX.Element {
  return (
    <section className="card stack">
      <h2>The chosen features</h2>
      <table className="compact">
        <thead>
          <tr>
            <th>Feature</th>
            <th className="number">ANOVA’s F</th>
            <th className="number">p</th>
            <th>Classes that differ, by Tukey’s test at 5%</th>
          </tr>
        </thead>
        <tbody>
          {features.map(({ name, anova, pairs }) => (
            <tr key={name}>
              <td>{name}</td>
              <td className="number">{anova.f.toFixed(1)}</td>
              <td className="number">{anova.p < 0.001 ? '< 0.001' : anova.p.toFixed(3)}</td>
              <td className="muted">
                {pairs
                  .filter(({ p }) => p < SIGNIFICANT)
                  .map(({ classes }) => classes.join('–'))
                  .join(', ') || 'None'}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <small>
        These features were chosen for telling the classes apart, so their p-values are too small.
      </small>
    </section>
  )
}

function Trained({ model }: { model: SeverityModel }): JSX.Element {
  const { nested, optimistic, baseline, fittedBaseline, chance, scheme, nights } = model.evaluation
  return (
    <>
      <div className="row">
        <p className="muted">
          The model in use was trained on {formatDay(model.trainedMs)}, on{' '}
          {counted(nights.length, 'night')}. Each night’s report gives its estimate.
        </p>
        {model.kind === 'synthetic' && <SyntheticBadge />}
      </div>
      <Warnings warnings={model.warnings} />
      <div className="cards wide">
        <section className="card stack" aria-label="Accuracy">
          <h2>How often it is right</h2>
          <table className="compact">
            <thead>
              <tr>
                <th>Tested as</th>
                <th className="number">Four classes</th>
                <th className="number">Sensitivity</th>
                <th className="number">Specificity</th>
              </tr>
            </thead>
            <tbody>
              {scoreRow(<strong>Nested, {scheme}</strong>, nested)}
              {scoreRow(
                <>
                  The paper’s way <span className="badge warning">optimistic</span>
                </>,
                optimistic,
              )}
              {scoreRow('Acoustic apneas per hour, read as an AHI', baseline)}
              {scoreRow('The same, with learnt borders', fittedBaseline)}
            </tbody>
          </table>
          <small>
            With 95% intervals. Sensitivity and specificity are for an AHI of 5 or more. Always
            naming the largest class would give {percent(chance)}.
          </small>
        </section>
        <section className="card stack">
          <h2>Nights whose patient was left out</h2>
          <ConfusionTable
            axes={['PSG', 'Sound']}
            names={SEVERITIES.map((severity) => SEVERITY_NAMES[severity])}
            counts={nested.confusion}
          />
        </section>
      </div>
      <Features features={model.features} />
    </>
  )
}

function Nights({ cohort }: { cohort: SeverityCohort }): JSX.Element {
  const unusable = cohort.nights.filter(({ reason }) => reason !== null)
  return (
    <>
      <p>
        Patients to learn from:{' '}
        {SEVERITIES.map((severity) => `${cohort.patients[severity]} ${severity}`).join(', ')}.
      </p>
      {cohort.refusal && (
        <Notice>
          <p>{cohort.refusal}</p>
        </Notice>
      )}
      {unusable.length > 0 && (
        <details>
          <summary>{counted(unusable.length, 'night')} cannot be used</summary>
          <ul>
            {unusable.map(({ study, patient, reason }) => (
              <li key={study}>
                {patient}: <span className="muted">{reason}</span>
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  )
}

/** One that cannot be read can still be trained again. */
function noModel(error: unknown): null {
  complain(error)
  return null
}

const readSeverity = (): Promise<[SeverityCohort, SeverityModel | null]> =>
  Promise.all([runJob(null, 'severityCohort'), ask('readSeverityModel').catch(noModel)])

export function SeverityScreen(): JSX.Element {
  const [paper, setPaper] = useState(false)
  const [trained, setTrained] = useState<SeverityModel>()
  const isBusy = useJobs(({ jobs }) => jobs.length > 0)
  const [cohort, stored] = useAnswer(readSeverity) ?? []
  const model = trained ?? stored
  return (
    <main className="page">
      <div className="stack centred">
        <h2>Severity from sound</h2>
        <section className="card stack" aria-label="Training">
          <div className="row">
            <p className="muted spacer">
              Kim’s method learns the four classes of AHI from the whole night’s sound, on your own
              scored nights. No trained model comes with Stertor.
            </p>
            <Checkbox label="Also test in the paper’s way" checked={paper} onChange={setPaper} />
            <button
              className="primary"
              disabled={cohort?.refusal !== null || isBusy}
              onClick={() =>
                attempt(runJob('Training on severity', 'trainSeverity', { paper }).then(setTrained))
              }
            >
              {model ? 'Train again' : 'Train and test'}
            </button>
          </div>
          {cohort ? <Nights cohort={cohort} /> : <p className="muted">Reading the nights…</p>}
        </section>
        {model && <Trained model={model} />}
      </div>
    </main>
  )
}
