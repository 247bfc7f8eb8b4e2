import { useEffect, useState, type JSX } from 'react'
import { formatBytes } from '../../core/storage/bytes'
import {
  PART_NAMES,
  STORAGE_PARTS,
  nightBytes,
  nightsThatFit,
  type NightUsage,
  type StoragePart,
  type Usage,
} from '../../core/storage/usage'
import { counted } from '../../core/words'
import { openNight } from '../night/open'
import { runJob, useJobs } from '../shell/bridge'
import { Dialog, openDialog } from '../shell/Dialog'
import { Notice } from '../shell/fields'
import { attempt, tell } from '../shell/messages'
import { SortedTable, type Column } from '../shell/SortedTable'
import { useAnswer } from '../shell/use-answer'
import { NIGHT_COLUMNS, NONE, NightSearch, matching } from '../studies/StudyTable'
import { Backups } from '../upkeep/Backups'
import { ChoosePatientDialog, finishErasure, proposeErasing } from './erasing'
import './storage.css'

const PART_MEANINGS: Record<StoragePart, string> = {
  sound: 'The nights’ own, at 16 kHz',
  psg: 'Those in use',
  caches: 'Made again when needed',
  database: 'Episodes, labels and models',
  sets: 'Their copies of the sound',
  backups: 'Automatic, or set aside',
  other: 'The demo; work in progress',
}

async function freeing(work: Promise<number>): Promise<void> {
  tell(`Freed ${formatBytes(await work)}.`)
}

function clearCaches(studyIds: string[]): Promise<void> {
  return freeing(runJob('Clearing the caches', 'clearCaches', studyIds))
}

function confirmClearing(): void {
  openDialog(
    <Dialog
      title="Clear all caches?"
      submit={{ name: 'Clear', isFirst: true, run: () => clearCaches([]) }}
    >
      <p>
        No sound and no label is lost. Each night then takes some seconds longer the next time that
        it is opened, and training measures its features again.
      </p>
    </Dialog>,
  )
}

function confirmCompacting(): void {
  const run = (): Promise<void> => freeing(runJob('Compacting the database', 'compactDatabase'))
  openDialog(
    <Dialog title="Compact the database?" submit={{ name: 'Compact', isFirst: true, run }}>
      <p>
        It is written anew, without the space and the traces of the nights, sets and models that you
        have removed. Meanwhile, new labels wait to be saved.
      </p>
    </Dialog>,
  )
}

function sizeCell(bytes: number): JSX.Element | string {
  return bytes === 0 ? NONE : formatBytes(bytes)
}

function bytesColumn(name: string, of: (night: NightUsage) => number): Column<NightUsage> {
  return { name, isNumber: true, sortKey: of, cell: (night) => sizeCell(of(night)) }
}

const COLUMNS: Column<NightUsage>[] = [
  ...NIGHT_COLUMNS,
  bytesColumn(PART_NAMES.sound, ({ soundBytes }) => soundBytes),
  bytesColumn(PART_NAMES.psg, ({ psgBytes }) => psgBytes),
  bytesColumn(PART_NAMES.caches, ({ cacheBytes }) => cacheBytes),
  bytesColumn('In all', nightBytes),
  {
    name: 'Actions',
    cell: ({ id, patient, cacheBytes }) => (
      <span className="row night-actions" onClick={(event) => event.stopPropagation()}>
        <button disabled={cacheBytes === 0} onClick={() => attempt(clearCaches([id]))}>
          Clear caches
        </button>
        <button onClick={() => attempt(proposeErasing(patient))}>Erase patient…</button>
      </span>
    ),
  },
]

function Totals({ usage }: { usage: Usage }): JSX.Element {
  const { folder, totalBytes, freeBytes, bytes } = usage
  const buttons: Partial<Record<StoragePart, JSX.Element>> = {
    caches: (
      <button disabled={bytes.caches === 0} onClick={confirmClearing}>
        Clear all…
      </button>
    ),
    database: <button onClick={confirmCompacting}>Compact…</button>,
  }
  return (
    <section className="card stack" aria-label="On disk">
      <div className="row">
        <p className="figure spacer">
          <strong>{formatBytes(totalBytes)}</strong> <span className="muted">in use</span>
        </p>
        <p className="figure">
          <strong>{formatBytes(freeBytes)}</strong>{' '}
          <span className="muted">
            free, for about {counted(nightsThatFit(usage), 'night')} of 8 h
          </span>
        </p>
      </div>
      <table className="compact parts">
        <tbody>
          {STORAGE_PARTS.map((part) => (
            <tr key={part}>
              <th scope="row">{PART_NAMES[part]}</th>
              <td className="muted">{PART_MEANINGS[part]}</td>
              <td>
                <progress aria-hidden value={bytes[part]} max={totalBytes} />
              </td>
              <td className="number">{sizeCell(bytes[part])}</td>
              <td className="number">{buttons[part]}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <small className="clipped" title={folder}>
        In {folder}
      </small>
    </section>
  )
}

function Nights({ nights }: { nights: NightUsage[] }): JSX.Element {
  const [search, setSearch] = useState('')
  const rows = matching(nights, search)
  return (
    <>
      <div className="row">
        <strong className="spacer">{counted(nights.length, 'night')}</strong>
        <NightSearch search={search} onChange={setSearch} />
      </div>
      <div className="card flush">
        <SortedTable
          columns={COLUMNS}
          rows={rows}
          sortedBy="In all"
          onOpen={({ id }) => attempt(openNight(id))}
        />
        {rows.length === 0 && <p className="muted no-match">No night matches “{search}”.</p>}
      </div>
    </>
  )
}

const readUsage = (): Promise<Usage> => runJob(null, 'readUsage')

/** Read again after each job, since also one that failed may have changed it. */
function useUsage(): Usage | undefined {
  const [question, setQuestion] = useState(() => readUsage)
  useEffect(
    () =>
      useJobs.subscribe(({ jobs }, before) => {
        if (jobs.length < before.jobs.length) setQuestion(() => () => readUsage())
      }),
    [],
  )
  return useAnswer(question)
}

export function StorageScreen(): JSX.Element {
  const usage = useUsage()
  const isBusy = useJobs(({ jobs }) => jobs.length > 0)
  return (
    <main className="page">
      <div className="studies stack">
        <div className="row">
          <h2 className="spacer">Storage</h2>
          <button onClick={() => openDialog(<ChoosePatientDialog />)}>Erase a patient…</button>
        </div>
        {usage?.isErasureUnfinished && !isBusy && (
          <Notice>
            <p className="spacer">
              The erasing of a patient was cut off. Their nights are gone, and the database may keep
              traces of them.
            </p>
            <button onClick={() => attempt(finishErasure())}>Finish it</button>
          </Notice>
        )}
        <div className="cards wide">
          {usage ? <Totals usage={usage} /> : <p className="card muted">Measuring…</p>}
          <Backups />
        </div>
        {usage && usage.nights.length > 0 && <Nights nights={usage.nights} />}
      </div>
    </main>
  )
}
