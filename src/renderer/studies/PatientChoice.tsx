import { useState, type JSX } from 'react'
import type { PatientRule } from '../../core/archive/queue'
import { counted } from '../../core/words'
import { ask, runJob } from '../shell/bridge'
import { Choices, Notice } from '../shell/fields'
import { attempt, textOf } from '../shell/messages'

type By = PatientRule['by'] | 'night'

const RULES: [By, string, string][] = [
  ['night', 'Each night is another patient', 'Choose this only if no patient came twice.'],
  ['folder', 'Each folder in the archive is one patient', 'No pseudonym is made from a name.'],
  ['list', 'As in a list…', 'A CSV with the columns path and patient.'],
]

interface Props {
  given: string[]
  nights: string[][]
  /** Each night's pseudonym. Null while they are being worked out, or cannot be. */
  onChange(patients: (string | undefined)[] | null): void
}

/** Who is who among several nights. Training and testing are split by patient, so it matters. */
export function PatientChoice(props: Props): JSX.Element {
  const { given, nights } = props
  const [by, setBy] = useState<By>('night')
  const [result, setResult] = useState<{ patients: number } | { why: string } | 'awaited' | null>(
    null,
  )

  const choose = async (chosen: By): Promise<void> => {
    const [path] = chosen === 'list' ? await ask('choosePaths', 'Choose the list', 'file') : ['']
    if (path === undefined) return
    setBy(chosen)
    setResult(chosen === 'night' ? null : 'awaited')
    props.onChange(chosen === 'night' ? [] : null)
    if (chosen === 'night') return
    try {
      const rule = chosen === 'list' ? { by: chosen, path } : { by: chosen }
      const patients = await runJob(null, 'patientsOf', given, nights, rule)
      setResult({ patients: new Set(patients).size })
      props.onChange(patients)
    } catch (error) {
      setResult({ why: textOf(error) })
    }
  }

  return (
    <fieldset className="card stack patient-choice" disabled={result === 'awaited'}>
      <Choices label="Patients" value={by} options={RULES} onChange={(to) => attempt(choose(to))} />
      {result === 'awaited' ? (
        <p className="muted">Naming the patients…</p>
      ) : result && 'why' in result ? (
        <Notice tone="fault">
          <p className="spacer">{result.why}</p>
          <button type="button" onClick={() => attempt(choose(by))}>
            Try again
          </button>
        </Notice>
      ) : (
        result && (
          <p>
            {counted(nights.length, 'night')} of {counted(result.patients, 'patient')}.
          </p>
        )
      )}
    </fieldset>
  )
}
