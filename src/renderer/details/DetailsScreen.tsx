import { useState, type JSX } from 'react'
import type { NightChoices } from '../../core/model/import'
import { isRespiratory } from '../../core/model/psg'
import type { Psg, Study } from '../../core/model/study'
import { totalDuration, type Interval } from '../../core/time/interval'
import { formatDuration, formatStart, type StartClock } from '../../core/time/wall-clock'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { reloadNight } from '../night/open'
import { useNight } from '../night/store'
import { ActionButton } from '../shell/ActionButton'
import { ask, runJob } from '../shell/bridge'
import { TextField, Warnings, fileName } from '../shell/fields'
import { attempt } from '../shell/messages'
import { ChannelRoles } from '../studies/ChannelRoles'
import './details.css'

function Facts({ facts }: { facts: [string, string | JSX.Element][] }): JSX.Element {
  return (
    <dl className="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

function files(sources: readonly { path: string }[]): JSX.Element {
  return (
    <ul>
      {sources.map(({ path }, i) => (
        <li key={i} title={path}>
          {fileName(path)}
        </li>
      ))}
    </ul>
  )
}

function stretches(intervals: readonly Interval[]): string {
  return intervals.length === 0
    ? 'None'
    : `${formatDuration(totalDuration(intervals))}, in ${counted(intervals.length, 'stretch', 'stretches')}`
}

function startOf(start: StartClock | null): string {
  return start ? formatStart(start) : 'Not recorded'
}

function Patient({ study }: { study: Study }): JSX.Element {
  const [name, setName] = useState(study.patient)
  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault()
        attempt(ask('changePatient', study.id, name.trim()).then(reloadNight))
      }}
    >
      <h2>Patient</h2>
      <div className="row wrap">
        <TextField label="Pseudonym" maxLength={MAX_NAME_LENGTH} value={name} onChange={setName} />
        <button disabled={name.trim() === '' || name.trim() === study.patient}>Change</button>
      </div>
      <small>
        Nights with one pseudonym are one patient’s. On the command line this night is {study.id}.
      </small>
    </form>
  )
}

function Channels({ id, psg }: { id: string; psg: Psg }): JSX.Element {
  const [roles, setRoles] = useState<NonNullable<NightChoices['roles']>>({})
  const apply = async (): Promise<void> => {
    await runJob('Changing the channels', 'attachFiles', id, [], { roles })
    await reloadNight()
    setRoles({})
  }
  return (
    <section className="card stack">
      <h2>What each channel measures</h2>
      <ChannelRoles channels={psg.channels} roles={roles} onChange={setRoles} />
      <div className="row">
        <button disabled={Object.keys(roles).length === 0} onClick={() => attempt(apply())}>
          Apply and sync again
        </button>
      </div>
    </section>
  )
}

function PsgCard({ study: { psg, sources } }: { study: Study }): JSX.Element {
  return (
    <section className="card stack">
      <h2>PSG and scoring</h2>
      {psg ? (
        <Facts
          facts={[
            ['Files', files(sources)],
            ['Starts', startOf(psg.start)],
            ['Length', formatDuration(psg.duration)],
            ['Gaps', stretches(psg.gaps)],
            [
              'Apneas and hypopneas',
              psg.events.filter(({ type }) => isRespiratory(type)).length.toLocaleString('en'),
            ],
            ['Hypnogram', psg.stages.length > 0 ? 'Yes' : 'No'],
          ]}
        />
      ) : (
        <p className="muted">None yet. Without them, the proposals come from the sound alone.</p>
      )}
      <Warnings warnings={psg?.warnings ?? []} />
      <div className="row">
        <ActionButton action="attach">Add or replace…</ActionButton>
        <small>Or drop the files here. No label moves.</small>
      </div>
    </section>
  )
}

export function DetailsScreen(): JSX.Element {
  const study = useNight((night) => night.study)
  const blindness = useNight((night) => night.blindness)
  return (
    <main className="page">
      <div className="details">
        <div className="stack">
          <Patient study={study} />
          <section className="card stack">
            <h2>Sound</h2>
            <Facts
              facts={[
                [
                  'From',
                  study.parts.length > 0 ? files(study.parts) : 'The PSG’s microphone channel',
                ],
                ['Starts', startOf(study.start)],
                ['Length', formatDuration(study.duration)],
                ['Gaps', stretches(study.gaps)],
                ['Breathing inaudible', stretches(study.inaudible)],
              ]}
            />
            <Warnings warnings={study.warnings} />
          </section>
          <section className="card stack">
            <h2>This night’s work</h2>
            <div className="row wrap">
              {blindness === 'none' && (
                <ActionButton action="export">Export the labels…</ActionButton>
              )}
              <ActionButton action="import-labels">Import labels…</ActionButton>
              <ActionButton action="bundle">Save a bundle…</ActionButton>
              <ActionButton action="merge">Merge a bundle…</ActionButton>
              {blindness === 'none' && (
                <ActionButton action="audit">Export the audit trail…</ActionButton>
              )}
              {blindness === 'none' && (
                <ActionButton action="remove" className="danger">
                  Remove this night…
                </ActionButton>
              )}
            </div>
          </section>
        </div>
        <div className="stack">
          {blindness !== 'psg' && <PsgCard study={study} />}
          {study.psg && study.psg.channels.length > 0 && <Channels id={study.id} psg={study.psg} />}
        </div>
      </div>
    </main>
  )
}
