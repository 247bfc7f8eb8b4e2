import { useState, type JSX } from 'react'
import { clockText, typedAudioTime } from '../../core/night/night-clock'
import { goToStretch } from '../night/navigate'
import { night } from '../night/store'
import { Dialog } from '../shell/Dialog'
import { TextField } from '../shell/fields'

export function GoToDialog(): JSX.Element {
  const [text, setText] = useState('')
  const { clock, study } = night()
  const time = typedAudioTime(text, clock, { start: 0, end: study.duration })
  const run = (): void => (time === null ? undefined : goToStretch({ start: time, end: time }))
  return (
    <Dialog title="Go to a clock time" submit={{ name: 'Go', disabled: time === null, run }}>
      <TextField
        first
        label="Time"
        placeholder={clockText(clock, study.duration / 2).slice(0, 5)}
        value={text}
        onChange={setText}
      />
      <small>
        This night runs from {clockText(clock, 0)} to {clockText(clock, study.duration)}.
      </small>
    </Dialog>
  )
}
