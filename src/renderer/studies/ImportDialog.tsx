import { useRef, useState, type JSX } from 'react'
import { nameOfNight, type NightToImport } from '../../core/archive/queue'
import type { ImportPlan, NightChoices, NightPreview } from '../../core/model/import'
import { counted } from '../../core/words'
import { runJob } from '../shell/bridge'
import { Dialog } from '../shell/Dialog'
import { Notice, Select, fileName } from '../shell/fields'
import { attempt } from '../shell/messages'
import { NightCard, type PlannedNight } from './NightCard'
import { PatientChoice } from './PatientChoice'

interface Props {
  /** What the user chose or dropped. */
  given: string[]
  plan: ImportPlan
  /** The night that the files are added to, if they are not new nights. */
  studyId: string | null
  /** `damaged` are the files that belong to no night. */
  onImport(nights: NightToImport[], damaged: string[]): Promise<void>
}

interface Draft extends PlannedNight {
  paths: string[]
  /** The preview is being made again. */
  isStale: boolean
}

/** A night's number, or none. */
export type Destination = number | 'out'

/** An archive may have thousands of files of other kinds. */
const MAX_FILES_SHOWN = 100

const NO_PREVIEW: NightPreview = {
  files: [],
  problem: null,
  outcome: '',
  start: null,
  audioTracks: [],
  channels: [],
  unknownNames: [],
  isDateAmbiguous: false,
  warnings: [],
}

export function ImportDialog(props: Props): JSX.Element {
  const { plan, studyId } = props
  const [drafts, setDrafts] = useState<Draft[]>(() =>
    plan.nights.map((preview) => ({
      preview,
      choices: {},
      paths: preview.files.map(({ path }) => path),
      isStale: false,
    })),
  )
  const [skipped, setSkipped] = useState(plan.skipped)
  // Of the further nights. Null while the rule for patients gives no answer.
  const [patients, setPatients] = useState<(string | undefined)[] | null>([])
  const latestRequest = useRef<number[]>([])

  const update = (night: number, change: Partial<Draft>): void =>
    setDrafts((all) => {
      const empty = { preview: NO_PREVIEW, choices: {}, paths: [], isStale: false }
      return all.toSpliced(night, 1, { ...(all.at(night) ?? empty), ...change })
    })

  const revise = async (night: number, paths: string[], choices: NightChoices): Promise<void> => {
    const request = (latestRequest.current[night] = (latestRequest.current[night] ?? 0) + 1)
    update(night, { paths, choices, isStale: paths.length > 0 })
    if (paths.length === 0) return
    const preview = await runJob(null, 'previewNight', paths, choices, studyId)
    if (latestRequest.current[night] === request) update(night, { preview, isStale: false })
  }

  const move = (path: string, from: Destination, to: Destination): void => {
    if (from === 'out') setSkipped(skipped.filter((file) => file.path !== path))
    else
      attempt(
        revise(
          from,
          drafts[from].paths.filter((other) => other !== path),
          { ...drafts[from].choices, roles: undefined },
        ),
      )
    if (to === 'out') setSkipped([...skipped, { path, why: 'you left it out.', isDamaged: false }])
    else attempt(revise(to, [...(drafts.at(to)?.paths ?? []), path], drafts.at(to)?.choices ?? {}))
  }

  const numbers = drafts.flatMap(({ paths }, night) => (paths.length > 0 ? [night] : []))
  const nameOf = (night: number): string =>
    numbers.length === 1 ? 'This night' : `Night ${numbers.indexOf(night) + 1}`
  const destinations: [Destination, string][] = [
    ...numbers.map((night): [Destination, string] => [night, nameOf(night)]),
    ...(studyId === null ? [[drafts.length, 'A new night'] satisfies [Destination, string]] : []),
    ['out', 'Leave out'],
  ]
  const shown = numbers.map((night) => drafts[night])
  const nights: NightToImport[] = [
    ...shown.map(({ preview, choices }) => ({
      paths: preview.files.map(({ path }) => path),
      choices: { ...choices, patient: choices.patient?.trim() || undefined },
    })),
    ...plan.further.map((paths, i) => ({ paths, choices: { patient: patients?.at(i) } })),
  ]
  const takePatients = (all: (string | undefined)[] | null): void => {
    setPatients(all && all.slice(numbers.length))
    setDrafts((now) =>
      now.map((draft, night) => ({
        ...draft,
        choices: { ...draft.choices, patient: all?.[numbers.indexOf(night)] },
      })),
    )
  }
  const damaged = skipped.filter(({ isDamaged }) => isDamaged)
  // A night with a problem goes into the queue too, to be in its table of failures.
  const canImport = plan.further.length > 0 || shown.some(({ preview }) => preview.problem === null)
  const what = nights.length > 1 ? `Import ${counted(nights.length, 'night')}` : 'Import'
  const submit = {
    name: studyId === null ? what : 'Add and sync',
    disabled:
      !canImport || (nights.length > 1 && !patients) || drafts.some(({ isStale }) => isStale),
    run: () =>
      props.onImport(
        nights,
        damaged.map(({ path }) => path),
      ),
  }
  const title =
    studyId !== null
      ? 'Add to this night'
      : nights.length > 1
        ? `${counted(nights.length, 'night')} found${damaged.length > 0 ? `, and ${counted(damaged.length, 'damaged file')}` : ''}`
        : nights.length === 1
          ? 'Import this night'
          : 'Nothing to import'
  const harmless = skipped.filter(({ isDamaged }) => !isDamaged)

  return (
    <Dialog
      title={title}
      size={plan.nights.length > 0 ? 'wide' : 'medium'}
      submit={nights.length > 0 ? submit : undefined}
    >
      {nights.length > 1 && (
        <PatientChoice
          given={props.given}
          nights={nights.map(({ paths }) => paths)}
          onChange={takePatients}
        />
      )}
      {damaged.slice(0, MAX_FILES_SHOWN).map(({ path, why }) => (
        <Notice key={path} tone="fault">
          <p title={path}>
            <strong>{nameOfNight({ paths: [path] })}</strong>: {why}
          </p>
        </Notice>
      ))}
      {numbers.map((night) => (
        <NightCard
          key={night}
          name={numbers.length > 1 ? nameOf(night) : null}
          night={drafts[night]}
          isNew={studyId === null}
          onPatient={(patient) => update(night, { choices: { ...drafts[night].choices, patient } })}
          onChoices={(choices) =>
            attempt(revise(night, drafts[night].paths, { ...drafts[night].choices, ...choices }))
          }
          placeOf={(path) => (
            <Select
              bare
              label={`Night of ${fileName(path)}`}
              value={night}
              options={destinations}
              onChange={(to) => move(path, night, to)}
            />
          )}
        />
      ))}
      {plan.further.length > 0 && (
        <details>
          <summary>{counted(plan.further.length, 'further night')}</summary>
          <small>The names and columns that you explain above hold for these too.</small>
          <pre className="further-nights" tabIndex={0}>
            {plan.further
              .map((paths) => [nameOfNight({ paths }), ...paths.slice(1).map(fileName)].join(', '))
              .join('\n')}
          </pre>
        </details>
      )}
      {nights.length + skipped.length === 0 && <p>The folder is empty.</p>}
      {harmless.length > 0 && (
        <details open={numbers.length === 0 || harmless.length <= 3}>
          <summary>{counted(harmless.length, 'file')} left out</summary>
          <table className="files">
            <tbody>
              {harmless.slice(0, MAX_FILES_SHOWN).map(({ path, why }) => (
                <tr key={path}>
                  <td title={path}>
                    {fileName(path)}: <span className="muted">{why}</span>
                  </td>
                  {plan.nights.length > 0 && (
                    <td className="place">
                      <Select<Destination>
                        bare
                        label={`Night of ${fileName(path)}`}
                        value="out"
                        options={destinations}
                        onChange={(to) => move(path, 'out', to)}
                      />
                    </td>
                  )}
                </tr>
              ))}
            </tbody>
          </table>
          {harmless.length > MAX_FILES_SHOWN && (
            <small>The first {MAX_FILES_SHOWN} are shown.</small>
          )}
        </details>
      )}
    </Dialog>
  )
}
