import { useRef, useState, type JSX } from 'react'
import type { ImportPlan, NightChoices, NightPreview } from '../../core/model/import'
import { counted } from '../../core/words'
import { runJob } from '../shell/bridge'
import { Dialog } from '../shell/Dialog'
import { Notice, Select, fileName } from '../shell/fields'
import { attempt } from '../shell/messages'
import type { PlannedNight } from './importing'
import { NightCard } from './NightCard'

interface Props {
  plan: ImportPlan
  /** The night that the files are added to, if they are not new nights. */
  studyId: string | null
  onImport(nights: readonly PlannedNight[]): Promise<void>
}

interface Draft extends PlannedNight {
  paths: string[]
  /** The preview is being made again. */
  isStale: boolean
}

/** A night's number, or none. */
export type Destination = number | 'out'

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
  const ready = numbers
    .map((night) => drafts[night])
    .filter(({ preview }) => preview.problem === null)
  const what =
    ready.length > 1 || numbers.length > 1 ? `Import ${counted(ready.length, 'night')}` : 'Import'
  const submit = {
    name: studyId === null ? what : 'Add and sync',
    disabled: ready.length === 0 || drafts.some(({ isStale }) => isStale),
    run: () =>
      props.onImport(
        ready.map(({ preview, choices }) => ({
          preview,
          choices: { ...choices, patient: choices.patient?.trim() || undefined },
        })),
      ),
  }
  const title =
    studyId !== null
      ? 'Add to this night'
      : numbers.length > 1
        ? `${numbers.length} nights found`
        : numbers.length === 1
          ? 'Import this night'
          : 'Nothing to import'
  const harmless = skipped.filter(({ isDamaged }) => !isDamaged)

  return (
    <Dialog
      title={title}
      size={plan.nights.length > 0 ? 'wide' : 'medium'}
      submit={numbers.length > 0 ? submit : undefined}
    >
      {skipped
        .filter(({ isDamaged }) => isDamaged)
        .map(({ path, why }) => (
          <Notice key={path} tone="fault">
            <p title={path}>
              <strong>{fileName(path)}</strong>: {why}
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
      {numbers.length + skipped.length === 0 && <p>The folder is empty.</p>}
      {harmless.length > 0 && (
        <details open={numbers.length === 0 || harmless.length <= 3}>
          <summary>{counted(harmless.length, 'file')} left out</summary>
          <table className="files">
            <tbody>
              {harmless.map(({ path, why }) => (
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
        </details>
      )}
    </Dialog>
  )
}
