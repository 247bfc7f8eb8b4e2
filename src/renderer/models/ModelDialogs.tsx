import { useState, type JSX } from 'react'
import type { StudySummary } from '../../core/model/study'
import { defaultSettings } from '../../core/models/settings'
import { setTitle, type SetSummary } from '../../core/sets/set'
import type { LibraryModel } from '../../core/sets/trained'
import { formatStart } from '../../core/time/wall-clock'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { openNight, reloadNight } from '../night/open'
import { nightIfOpen } from '../night/store'
import { ask, runJob } from '../shell/bridge'
import { Dialog } from '../shell/Dialog'
import { Checkbox, Choices, CountField, Select, TextField } from '../shell/fields'
import { tell } from '../shell/messages'
import { useSection } from '../shell/sections'
import { METHOD_OPTIONS, refreshModels } from './store'

export function TrainDialog({ set }: { set: SetSummary }): JSX.Element {
  const [settings, setSettings] = useState(defaultSettings())
  const [name, setName] = useState('')
  const run = async (): Promise<void> => {
    const model = await runJob('Training', 'trainModel', set.id, settings, name.trim() || undefined)
    await refreshModels({ shownId: model.id, scheme: null })
    if (useSection.getState().section === 'sets' && !nightIfOpen())
      useSection.setState({ section: 'models' })
    else tell(`${model.name} is trained, and waits under Models.`)
  }
  return (
    <Dialog title={`Train on ${setTitle(set)}`} submit={{ name: 'Train and test', run }}>
      <TextField
        first
        label="The model’s name"
        placeholder="Optional"
        maxLength={MAX_NAME_LENGTH}
        value={name}
        onChange={setName}
      />
      <Choices
        label="Method"
        value={settings.method}
        options={METHOD_OPTIONS}
        onChange={(method) => setSettings({ ...defaultSettings(method), seed: settings.seed })}
      />
      <Checkbox
        label="A post-apnea sound must follow a pause of 10 s"
        checked={settings.falseAlarmRule}
        onChange={(falseAlarmRule) => setSettings({ ...settings, falseAlarmRule })}
      />
      <CountField
        label="Seed"
        least={0}
        value={settings.seed}
        onChange={(seed) => setSettings({ ...settings, seed: seed ?? 0 })}
      />
      <small>It is also tested on patients whom it has not heard, one at a time.</small>
    </Dialog>
  )
}

export function ApplyDialog({
  models,
  studies,
}: {
  models: readonly LibraryModel[]
  studies: readonly Pick<StudySummary, 'id' | 'patient' | 'start'>[]
}): JSX.Element {
  const [model, setModel] = useState(models[models.length - 1])
  const [study, setStudy] = useState(studies[studies.length - 1])
  const run = async (): Promise<void> => {
    const { episodes, warnings } = await runJob(
      `Applying ${model.name}`,
      'applyModel',
      model.id,
      study.id,
    )
    await (nightIfOpen() ? reloadNight() : openNight(study.id))
    tell(
      [`The model has heard ${counted(episodes, 'episode')}. No label changed.`, ...warnings].join(
        ' ',
      ),
    )
  }
  return (
    <Dialog title="Apply a model" submit={{ name: 'Apply', run }}>
      <Select
        label="Model"
        value={model}
        options={models.map((option) => [option, option.name] as const)}
        onChange={setModel}
      />
      <Select
        label="Night"
        value={study}
        options={studies.map(
          (option) =>
            [
              option,
              `${option.patient}${option.start ? `, ${formatStart(option.start).slice(0, -3)}` : ''}`,
            ] as const,
        )}
        onChange={setStudy}
      />
      <small>
        It adds proposals where the PSG has none, and puts the review queue in a new order. It never
        touches a label.
      </small>
    </Dialog>
  )
}

export function RemoveModelDialog({ model }: { model: LibraryModel }): JSX.Element {
  const run = (): Promise<void> =>
    ask('removeModel', model.id).then(() => refreshModels({ shownId: null }))
  return (
    <Dialog
      title="Remove this model?"
      submit={{ name: 'Remove the model', isDestructive: true, run }}
    >
      <p>
        {model.name} goes, with its evaluations and its proposals. Labels that were accepted from
        them stay.
      </p>
    </Dialog>
  )
}
