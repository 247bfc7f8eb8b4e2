import { useState, type JSX } from 'react'
import {
  BEYOND_THE_LIBRARY,
  backupLines,
  earlierPseudonymsLines,
  holderLines,
  trainedLines,
  type Erased,
  type ErasureOptions,
  type PatientTraces,
} from '../../core/storage/erasure'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { closeNight } from '../night/open'
import { nightIfOpen } from '../night/store'
import { ask, runJob } from '../shell/bridge'
import { Dialog, openDialog } from '../shell/Dialog'
import { Checkbox, Notice, TextField, Warnings } from '../shell/fields'
import { refreshStudies } from '../studies/store'

function Lines({ lines }: { lines: readonly string[] }): JSX.Element {
  return (
    <ul className="holders">
      {lines.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  )
}

function nightsOf({ studies, labelled }: PatientTraces): string {
  return `${counted(studies.length, 'night')}, with the sound, the PSG’s channels, ${counted(labelled, 'labelled episode')} and every rater’s history`
}

function ErasedDialog({ erased }: { erased: Erased }): JSX.Element {
  const [removed, left] = [erased.removed, erased.holders].map(holderLines)
  const gone = [...(erased.studies.length > 0 ? [nightsOf(erased)] : []), ...removed]
  return (
    <Dialog title={`Erased ${erased.patient}`} size="medium" isCautious>
      {gone.length > 0 && (
        <div>
          <p>Gone from the library:</p>
          <Lines lines={gone} />
        </div>
      )}
      {left.length > 0 ? (
        <Notice>
          <div>
            <p>These still draw on the patient. To remove them, erase the patient again.</p>
            <Lines lines={left} />
          </div>
        </Notice>
      ) : (
        <p>No set, model or backup in the library draws on the patient.</p>
      )}
      <Warnings warnings={earlierPseudonymsLines(erased)} />
      <p className="muted">{BEYOND_THE_LIBRARY}</p>
    </Dialog>
  )
}

async function erase(patient: string, options: ErasureOptions): Promise<void> {
  const erased = await runJob('Erasing the patient', 'erasePatient', patient, options)
  if (nightIfOpen()?.study.patient === patient) closeNight()
  openDialog(<ErasedDialog erased={erased} />)
  await refreshStudies()
}

function EraseDialog({ traces }: { traces: PatientTraces }): JSX.Element {
  const { patient, studies, holders } = traces
  const [withSets, setWithSets] = useState(false)
  const [withBackups, setWithBackups] = useState(false)
  const [typed, setTyped] = useState('')
  const [trained, backups] = [trainedLines(holders), backupLines(holders)]
  return (
    <Dialog
      title={`Erase ${patient}?`}
      size="medium"
      submit={{
        name: 'Erase the patient',
        isDestructive: true,
        disabled: typed.trim().normalize() !== patient.normalize(),
        run: () => erase(patient, { withSets, withBackups }),
      }}
    >
      <p>
        {studies.length > 0
          ? `This removes ${nightsOf(traces)}.`
          : 'The library has no night of theirs.'}{' '}
        Erasing cannot be undone.
      </p>
      {trained.length > 0 && (
        <section className="card stack" aria-label="Sets and models">
          <h3>Sets and models that draw on them</h3>
          <Lines lines={trained} />
          {holders.sets.length > 0 && (
            <small>A set that stays keeps its copy of their sound.</small>
          )}
          <Checkbox
            label="Remove these too, whoever else is in them"
            checked={withSets}
            onChange={setWithSets}
          />
        </section>
      )}
      {backups.length > 0 && (
        <section className="card stack" aria-label="Backups">
          <h3>Backups that hold them</h3>
          <Lines lines={backups} />
          <Checkbox
            label="Delete these too, and with them the way back to those days"
            checked={withBackups}
            onChange={setWithBackups}
          />
        </section>
      )}
      <Warnings warnings={earlierPseudonymsLines(traces)} />
      <p className="muted">
        {trained.length + backups.length === 0 && 'No set, model or backup draws on them. '}
        {BEYOND_THE_LIBRARY}
      </p>
      <TextField first label="Type the pseudonym to confirm" value={typed} onChange={setTyped} />
    </Dialog>
  )
}

export async function proposeErasing(patient: string): Promise<void> {
  const traces = await runJob('Looking for the patient', 'tracePatient', patient)
  openDialog(<EraseDialog traces={traces} />)
}

/** Also for one whose nights have gone, and who is still in a set or a backup. */
export function ChoosePatientDialog(): JSX.Element {
  const [patient, setPatient] = useState('')
  return (
    <Dialog
      title="Erase a patient"
      submit={{
        name: 'Look for them',
        disabled: patient.trim() === '',
        run: () => proposeErasing(patient.trim()),
      }}
    >
      <p>Stertor first shows the nights, sets, models and backups that it has of them.</p>
      <TextField
        first
        label="Pseudonym"
        maxLength={MAX_NAME_LENGTH}
        value={patient}
        onChange={setPatient}
      />
    </Dialog>
  )
}

/** After a crash, or a quit, in the middle of erasing. */
export async function finishErasure(): Promise<void> {
  // The list of studies already tells of a library that cannot be opened.
  if (await ask('isErasureUnfinished').catch(() => false))
    await runJob('Finishing an erasure', 'compactDatabase')
}
