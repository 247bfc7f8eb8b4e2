import { useState, type JSX } from 'react'
import { fold } from '../../core/formats/fold'
import type { Blindness } from '../../core/model/settings'
import { MAX_NAME_LENGTH } from '../../core/words'
import { ActionButton } from '../shell/ActionButton'
import { ask } from '../shell/bridge'
import { Dialog } from '../shell/Dialog'
import { Choices, TextField } from '../shell/fields'
import { useSettings } from '../shell/settings'
import { useAnswer } from '../shell/use-answer'
import { changeRater } from './open'

const MODES: [Blindness, string, string][] = [
  ['none', 'See everything', 'Proposals, other raters’ labels and the PSG.'],
  ['labels', 'Blind', 'No proposals, and no other rater’s labels.'],
  ['psg', 'Blind, and without the PSG', 'Only the sound and the picture.'],
]

const listRaters = (): Promise<string[]> => ask('listRaters')

export function RaterDialog(): JSX.Element {
  const [name, setName] = useState(useSettings.getState().rater ?? '')
  const [blindness, setBlindness] = useState(useSettings.getState().blindness)
  const known = useAnswer(listRaters) ?? []
  const run = (): Promise<void> => {
    // Another case or accent must not make a second rater of one doctor.
    const rater =
      known.find((other) => other === name.trim()) ??
      known.find((other) => fold(other) === fold(name)) ??
      name.trim()
    return changeRater({ rater, blindness })
  }
  return (
    <Dialog
      title="Who is labelling?"
      submit={{ name: 'Continue', disabled: name.trim() === '', run }}
    >
      <TextField
        first
        label="Your name"
        placeholder="It is recorded with each label"
        maxLength={MAX_NAME_LENGTH}
        value={name}
        onChange={setName}
      />
      {known.length > 0 && (
        <div className="row wrap" role="group" aria-label="Raters in this library">
          {known.map((rater) => (
            <button
              key={rater}
              type="button"
              aria-pressed={rater === name}
              onClick={() => setName(rater)}
            >
              {rater}
            </button>
          ))}
        </div>
      )}
      <Choices label="While labelling" value={blindness} options={MODES} onChange={setBlindness} />
    </Dialog>
  )
}

export function RaterButton(): JSX.Element {
  const rater = useSettings((settings) => settings.rater)
  const blindness = useSettings((settings) => settings.blindness)
  return (
    <ActionButton action="rater" icon="user" className="quiet rater">
      <span className="clipped">{rater ?? 'Who is labelling?'}</span>
      {blindness !== 'none' && (
        <span className="badge warning">{blindness === 'psg' ? 'Blind, no PSG' : 'Blind'}</span>
      )}
    </ActionButton>
  )
}
