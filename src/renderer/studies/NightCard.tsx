import { Fragment, useState, type JSX } from 'react'
import { nameOfNight } from '../../core/archive/queue'
import { fold } from '../../core/formats/fold'
import type { DateOrder, Meaning } from '../../core/formats/scoring/scoring'
import type { NightChoices, NightPreview } from '../../core/model/import'
import { EVENT_NAMES, EVENT_TYPES, STAGES } from '../../core/model/psg'
import { formatStart } from '../../core/time/wall-clock'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { Notice, Select, TextField, fileName } from '../shell/fields'
import { ChannelRoles } from './ChannelRoles'
import { TableColumns } from './TableColumns'

const KIND_NAMES = { media: 'Recording', psg: 'PSG', scoring: 'Scoring' }

const MEANINGS: [Meaning | undefined, string][] = [
  [undefined, 'Not known'],
  ...EVENT_TYPES.map((type): [Meaning, string] => [type, EVENT_NAMES[type]]),
  ...STAGES.map((stage): [Meaning, string] => [stage, `Stage ${stage}`]),
]

const DATE_ORDERS: [DateOrder | undefined, string][] = [
  [undefined, 'As assumed'],
  ['day-first', 'Day, then month'],
  ['month-first', 'Month, then day'],
]

/** More would be free text, such as a technician's comments. */
const MAX_NAMES_SHOWN = 60

export interface PlannedNight {
  preview: NightPreview
  choices: NightChoices
}

interface Props {
  name: string | null
  night: PlannedNight
  isNew: boolean
  placeOf(path: string): JSX.Element
  onPatient(patient: string): void
  onChoices(choices: NightChoices): void
}

/** One night of an import: its files, what will come of them, and what the user can settle. */
export function NightCard(props: Props): JSX.Element {
  const { preview, choices } = props.night
  // A name stays in the list once it is explained, so that a slip can be mended.
  const [explained, setExplained] = useState<string[]>([])
  const names = [...new Set([...preview.unknownNames, ...explained])].sort()
  const explain = (name: string, meaning: Meaning | undefined): void => {
    const others = Object.entries(choices.names ?? {}).filter(([known]) => known !== fold(name))
    setExplained([...explained, name])
    props.onChoices({
      names: Object.fromEntries(meaning ? [...others, [fold(name), meaning]] : others),
    })
  }
  const withRoles = preview.channels.filter(({ role }) => role !== null).length

  return (
    <section className="card stack" aria-label={props.name ?? 'The night'}>
      {(props.name ?? preview.start) && (
        <h3>
          {[props.name, preview.start && `Starts ${formatStart(preview.start)}`]
            .filter(Boolean)
            .join(' · ')}
        </h3>
      )}
      <table className="files">
        <tbody>
          {preview.files.map(({ path, kind, description, table }) => (
            <Fragment key={path}>
              <tr>
                <th scope="row">{KIND_NAMES[kind]}</th>
                <td title={path} className="clipped">
                  {props.name === null ? fileName(path) : nameOfNight({ paths: [path] })}
                </td>
                <td className="muted">{description}</td>
                <td className="place">{props.placeOf(path)}</td>
              </tr>
              {table && (
                <tr>
                  <td colSpan={4}>
                    <TableColumns
                      table={{
                        ...table,
                        columns: choices.layouts?.[table.layoutKey] ?? table.columns,
                      }}
                      onChange={(columns) =>
                        props.onChoices({
                          layouts: { ...choices.layouts, [table.layoutKey]: columns },
                        })
                      }
                    />
                  </td>
                </tr>
              )}
            </Fragment>
          ))}
        </tbody>
      </table>
      {preview.problem ? (
        <Notice tone="fault">
          <p>{preview.problem}</p>
        </Notice>
      ) : (
        <p>{preview.outcome}</p>
      )}
      {preview.warnings.map((warning) => (
        <Notice key={warning}>
          <p>{warning}</p>
        </Notice>
      ))}
      <div className="row wrap">
        {props.isNew && (
          <TextField
            first={props.name === null}
            label="Patient’s pseudonym"
            placeholder="Optional; never the name"
            maxLength={MAX_NAME_LENGTH}
            value={choices.patient ?? ''}
            onChange={(patient) => props.onPatient(patient)}
          />
        )}
        {preview.audioTracks.length > 1 && (
          <Select
            label="Audio track"
            value={choices.audioTrack}
            options={[
              [undefined, 'The one with the most life in it'],
              ...preview.audioTracks.map(
                ({ codec, channels }, i) =>
                  [i + 1, `Track ${i + 1}: ${codec}, ${counted(channels, 'channel')}`] as const,
              ),
            ]}
            onChange={(audioTrack) => props.onChoices({ audioTrack })}
          />
        )}
        {(preview.isDateAmbiguous || choices.dateOrder) && (
          <Select
            label="The scoring’s dates"
            value={choices.dateOrder}
            options={DATE_ORDERS}
            onChange={(dateOrder) => props.onChoices({ dateOrder })}
          />
        )}
      </div>
      {preview.channels.length > 0 && (
        <details>
          <summary>
            Channels: {withRoles} of {preview.channels.length} in use
          </summary>
          <ChannelRoles
            channels={preview.channels}
            roles={choices.roles ?? {}}
            onChange={(roles) => props.onChoices({ roles })}
          />
        </details>
      )}
      {names.length > 0 && (
        <details open={names.length <= 8}>
          <summary>{counted(names.length, 'name')} that Stertor does not know</summary>
          <div className="mapping">
            {names.slice(0, MAX_NAMES_SHOWN).map((name) => (
              <Select
                key={name}
                label={name}
                value={choices.names?.[fold(name)]}
                options={MEANINGS}
                onChange={(meaning) => explain(name, meaning)}
              />
            ))}
          </div>
          <small>
            They are kept as other events. What you explain here is remembered for later nights.
          </small>
        </details>
      )}
    </section>
  )
}
