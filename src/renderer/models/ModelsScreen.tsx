import { useCallback, useEffect, useState, type JSX } from 'react'
import { sum } from '../../core/dsp/statistics'
import { SCHEMES, type Scheme } from '../../core/models/evaluation'
import type { LibraryModel } from '../../core/sets/trained'
import { counted } from '../../core/words'
import { refreshSets, useSets } from '../sets/store'
import { ActionButton } from '../shell/ActionButton'
import { ask, runJob } from '../shell/bridge'
import { openDialog } from '../shell/Dialog'
import { Notice, Select, SyntheticBadge, Warnings } from '../shell/fields'
import { Icon } from '../shell/Icon'
import { attempt, tell } from '../shell/messages'
import { readStudies } from '../shell/read-studies'
import { saveAs } from '../shell/save-as'
import { useAnswer } from '../shell/use-answer'
import { EvaluationView } from './EvaluationView'
import { ApplyDialog, RemoveModelDialog } from './ModelDialogs'
import { METHOD_OPTIONS, refreshModels, useModels } from './store'
import './models.css'

function has({ evaluations }: LibraryModel, scheme: Scheme): boolean {
  return evaluations.some((evaluation) => evaluation.scheme === scheme)
}

/** Runs it first for each model that lacks it. */
async function showExperiment(models: readonly LibraryModel[], scheme: Scheme): Promise<void> {
  for (const model of models.filter((candidate) => !has(candidate, scheme))) {
    await runJob(`Testing ${model.name}`, 'runExperiment', model.id, { scheme })
  }
  await refreshModels({ scheme })
}

function provenance({ summary: { set, settings, counts, patientCount } }: LibraryModel): string {
  const method = METHOD_OPTIONS.find(([id]) => id === settings.method)?.[1]
  return `${method}, seed ${settings.seed}, the false-alarm rule ${settings.falseAlarmRule ? 'on' : 'off'}. Trained on ${set.name} (${set.hash.slice(0, 12)}): ${counted(sum(counts), 'episode')} of ${counted(patientCount, 'patient')}.`
}

function ModelColumn({
  model,
  scheme,
  focus,
  onFocus,
}: {
  model: LibraryModel
  scheme: Scheme
  focus: string
  onFocus: (classId: string) => void
}): JSX.Element {
  const isThere = has(model, scheme)
  const evaluation = useAnswer(
    useCallback(
      async () => (isThere ? ask('readEvaluation', model.id, scheme) : null),
      [model.id, scheme, isThere],
    ),
  )
  return (
    <section className="stack" aria-label={model.name}>
      <p className="muted">
        <strong>{model.name}.</strong> {provenance(model)}
      </p>
      <Warnings warnings={model.summary.warnings} />
      {evaluation && (
        <EvaluationView
          setId={model.set?.id ?? null}
          evaluation={evaluation}
          focus={focus}
          onFocus={onFocus}
        />
      )}
      {!isThere && (
        <Notice>
          <p className="spacer">
            <strong>Not tested in this way.</strong>{' '}
            {model.notEvaluated ?? (model.set ? '' : 'Its set is not in this library.')}
          </p>
          {model.set && !model.notEvaluated && (
            <button onClick={() => attempt(showExperiment([model], scheme))}>Test it</button>
          )}
        </Notice>
      )}
    </section>
  )
}

function ModelDetail({
  model,
  others,
}: {
  model: LibraryModel
  others: readonly LibraryModel[]
}): JSX.Element {
  const { comparedId, scheme: chosen } = useModels()
  const isSynthetic = useSets(({ sets }) =>
    sets?.some(({ id, synthetic }) => synthetic && id === model.set?.id),
  )
  const [focus, setFocus] = useState('post_apnea')
  const compared = others.find(({ id }) => id === comparedId)
  const both = compared ? [model, compared] : [model]
  const scheme = chosen ?? model.evaluations.at(0)?.scheme ?? 'leave-one-patient-out'
  const apply = async (): Promise<void> => {
    const studies = await readStudies()
    if (studies.length > 0) openDialog(<ApplyDialog models={[model]} studies={studies} />)
    else tell('Import a night first.')
  }
  const save = (): Promise<void> =>
    saveAs('Export the model', `${model.name}.json`, (path) =>
      runJob('Exporting', 'exportModel', path, model.id).then(() => 'the model'),
    )
  return (
    <div className="stack">
      <div className="row">
        <h2 className="clipped">{model.name}</h2>
        {isSynthetic && <SyntheticBadge />}
        <span className="spacer" />
        {others.length > 0 && (
          <Select
            bare
            label="Compare with"
            value={compared?.id ?? null}
            options={[
              [null, compared ? 'Alone' : 'Compare with…'],
              ...others.map(({ id, name }) => [id, name] as const),
            ]}
            onChange={(id) => useModels.setState({ comparedId: id })}
          />
        )}
        <button onClick={() => attempt(save())}>Export…</button>
        <button onClick={() => openDialog(<RemoveModelDialog model={model} />)}>Remove…</button>
        <button className="primary" onClick={() => attempt(apply())}>
          Apply to a night…
        </button>
      </div>
      <div className="row wrap" role="group" aria-label="Experiments">
        {SCHEMES.map(({ id, name, meaning, seenPatient, experiment }) => (
          <button
            key={id}
            aria-pressed={id === scheme}
            title={`${meaning}.${experiment ? ` The thesis’s experiment ${experiment}.` : ''}`}
            onClick={() => attempt(showExperiment(both, id))}
          >
            {!has(model, id) && <Icon name="play" />}
            {name}
            {seenPatient && <span className="badge warning">patient seen</span>}
          </button>
        ))}
      </div>
      <small>
        {SCHEMES.find(({ id }) => id === scheme)?.meaning}.
        {compared &&
          compared.summary.set.hash !== model.summary.set.hash &&
          ' The two models have different sets, so they are tested on different episodes.'}
      </small>
      <div className="model-columns">
        {both.map((shown) => (
          <ModelColumn
            key={shown.id}
            model={shown}
            scheme={scheme}
            focus={focus}
            onFocus={setFocus}
          />
        ))}
      </div>
    </div>
  )
}

export function ModelsScreen(): JSX.Element {
  const { models, shownId } = useModels()
  const shown = models?.find(({ id }) => id === shownId) ?? models?.at(-1)
  useEffect(() => attempt(Promise.all([refreshModels(), refreshSets()])), [])
  if (!models || !shown) {
    return (
      <main className="page">
        {models && (
          <div className="blank-state">
            <h2>No model yet</h2>
            <p className="muted">
              Freeze a set of labelled episodes, and train on it. Nothing is downloaded, and no
              model comes with Stertor.
            </p>
            <div className="row">
              <ActionButton action="section:sets" className="primary">
                Go to the sets
              </ActionButton>
              <ActionButton action="import-model">Import a model…</ActionButton>
            </div>
          </div>
        )}
      </main>
    )
  }
  return (
    <main className="list-and-detail">
      <div className="list" role="group" aria-label="Models">
        {models.map((model) => {
          const honest = model.evaluations.find(({ seenPatient }) => !seenPatient)
          return (
            <button
              key={model.id}
              className="entry"
              aria-current={model === shown}
              onClick={() => useModels.setState({ shownId: model.id, scheme: null })}
            >
              {model.name}
              <small>
                {honest
                  ? `Balanced accuracy ${honest.balancedAccuracy.toFixed(2)}`
                  : 'Not tested on new patients'}
              </small>
            </button>
          )
        })}
        <span className="spacer" />
        <ActionButton action="import-model">Import a model…</ActionButton>
      </div>
      <div className="page">
        <ModelDetail model={shown} others={models.filter((model) => model !== shown)} />
      </div>
    </main>
  )
}
