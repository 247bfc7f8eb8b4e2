import { useState, type JSX } from 'react'
import type { Axis, ExportFormat } from '../../core/model/export'
import { MAX_NAME_LENGTH } from '../../core/words'
import { Dialog } from '../shell/Dialog'
import { Choices, Select, TextField } from '../shell/fields'
import { exportBundle, exportLabels, importLabels } from './exchange'
import { night } from './store'

const FORMATS: [ExportFormat, string, string][] = [
  ['csv', 'CSV', 'For spreadsheets and scripts: every detail of each label.'],
  ['edf', 'EDF+ annotations', 'For the lab’s PSG viewer.'],
  ['audacity', 'Audacity labels', 'A label track for the sound.'],
  ['textgrid', 'Praat TextGrid', 'An interval tier for the sound.'],
]

function AxisChoice({
  value,
  onChange,
}: {
  value: Axis
  onChange: (axis: Axis) => void
}): JSX.Element | null {
  if (night().study.sync?.status !== 'synced') return null
  return (
    <Select<Axis>
      label="Times count from"
      value={value}
      options={[
        ['audio', 'The start of the sound'],
        ['psg', 'The start of the PSG'],
      ]}
      onChange={onChange}
    />
  )
}

export function ExportDialog(): JSX.Element {
  const { ledger } = night()
  const [format, setFormat] = useState<ExportFormat>('csv')
  const [axis, setAxis] = useState<Axis>('audio')
  const [rater, setRater] = useState<string>()
  const raters = [
    ...new Set(
      ledger.episodes.flatMap(({ id }) => ledger.opinions(id).map((label) => label.rater)),
    ),
  ].sort()
  return (
    <Dialog
      title="Export the labels"
      submit={{ name: 'Export…', run: () => exportLabels({ format, axis, rater }) }}
    >
      <Choices label="Format" value={format} options={FORMATS} onChange={setFormat} />
      <AxisChoice value={axis} onChange={setAxis} />
      {raters.length > 1 && (
        <Select
          label="Whose labels"
          value={rater}
          options={[
            [undefined, 'The night’s: the adjudication, else the latest'],
            ...raters.map((name) => [name, name] as const),
          ]}
          onChange={setRater}
        />
      )}
      <small>An episode without a label goes out with its proposal, marked as one.</small>
    </Dialog>
  )
}

export function ImportLabelsDialog(): JSX.Element {
  const [rater, setRater] = useState(night().rater ?? '')
  const [axis, setAxis] = useState<Axis>('audio')
  return (
    <Dialog
      title="Import labels"
      submit={{
        name: 'Choose the file…',
        disabled: rater.trim() === '',
        run: () => importLabels(rater.trim(), axis),
      }}
    >
      <p>From Stertor’s CSV, Audacity labels, a TextGrid or EDF+ annotations.</p>
      <TextField
        first
        label="Whose labels they are"
        maxLength={MAX_NAME_LENGTH}
        value={rater}
        onChange={setRater}
      />
      <AxisChoice value={axis} onChange={setAxis} />
    </Dialog>
  )
}

/** 16 kHz at 16 bits. */
const SOUND_MEGABYTES_PER_SECOND = 0.032

export function BundleDialog(): JSX.Element {
  const [contents, setContents] = useState<'whole' | 'labels'>('whole')
  const megabytes = Math.ceil(night().study.duration * SOUND_MEGABYTES_PER_SECOND)
  return (
    <Dialog
      title="Save a bundle"
      submit={{ name: 'Save…', run: () => exportBundle(contents === 'whole') }}
    >
      <p>
        A bundle takes this night’s work to another workstation, where it merges with what is there.
      </p>
      <Choices
        label="It holds"
        value={contents}
        options={[
          [
            'whole',
            'The night and its labels',
            `Over ${megabytes} MB, with the patient’s sound and PSG, and no video.`,
          ],
          ['labels', 'Only the labels', 'Small. For a workstation that already has the night.'],
        ]}
        onChange={setContents}
      />
    </Dialog>
  )
}
