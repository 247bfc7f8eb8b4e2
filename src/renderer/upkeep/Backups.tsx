import { useEffect, useState, type JSX } from 'react'
import { describeBackup, formatMoment } from '../../core/model/upkeep'
import { formatBytes } from '../../core/storage/bytes'
import type { UpkeepQueries } from '../../preload/bridge'
import { ActionButton } from '../shell/ActionButton'
import { ask, useJobs } from '../shell/bridge'
import { attempt } from '../shell/messages'
import { useUpkeep } from './store'
import './upkeep.css'

type Listed = ReturnType<UpkeepQueries['listBackups']>

const ELSEWHERE = <small>Only a full backup on another drive outlasts the loss of this one.</small>

function FullBackup({ full }: Pick<Listed, 'full'>): JSX.Element {
  return (
    <div>
      <h3>Full backup</h3>
      {full ? (
        <p>
          The last is of {formatMoment(full.madeMs)}: {describeBackup(full)}.
          <small className="with-path">{full.folder}</small>
          {ELSEWHERE}
        </p>
      ) : (
        <p>
          <span className="badge warning">None yet</span>
          {ELSEWHERE}
        </p>
      )}
      <div className="row">
        <ActionButton action="back-up" className="primary">
          Back up…
        </ActionButton>
        <ActionButton action="restore">Restore…</ActionButton>
        <ActionButton action="check-library">Check the library</ActionButton>
      </div>
    </div>
  )
}

function DatabaseBackups({ database }: Pick<Listed, 'database'>): JSX.Element {
  const [latest] = database
  return (
    <div>
      <h3>Automatic backups</h3>
      <p>
        {latest ? `The last is of ${formatMoment(latest.madeMs)}.` : 'None yet.'}
        <small>Labels, sets and models, without the sound. Made each hour in which you work.</small>
      </p>
      {latest && (
        <details>
          <summary>{database.length} kept</summary>
          <table>
            <tbody>
              {database.map(({ name, madeMs, bytes, occasion }) => (
                <tr key={name}>
                  <td>{formatMoment(madeMs)}</td>
                  <td className="muted">{occasion === 'migration' && 'Before an update'}</td>
                  <td className="number">{formatBytes(bytes)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </details>
      )}
    </div>
  )
}

export function Backups(): JSX.Element {
  const made = useUpkeep(({ backups }) => backups)
  // Erasing a patient can delete some.
  const jobs = useJobs(({ jobs }) => jobs.length)
  const [listed, setListed] = useState<Listed | null>(null)
  useEffect(() => attempt(ask('listBackups').then(setListed)), [made, jobs])
  return (
    <section className="card backups" aria-label="Backups">
      <h2>Backups</h2>
      {listed && (
        <div className="kinds">
          <FullBackup full={listed.full} />
          <DatabaseBackups database={listed.database} />
        </div>
      )}
    </section>
  )
}
