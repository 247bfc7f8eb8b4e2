import { useEffect, type JSX } from 'react'
import { ActionButton } from '../shell/ActionButton'
import { useJobs } from '../shell/bridge'
import { Icon } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { refreshQueue, useQueue } from './queue'
import { QueueCard } from './QueueCard'
import { refreshStudies, useStudies } from './store'
import { StudyTable } from './StudyTable'
import './studies.css'

function Welcome(): JSX.Element {
  const isBusy = useJobs(({ jobs }) => jobs.length > 0)
  return (
    <div className="welcome">
      <div className="drop-target">
        <Icon name="drop" />
        <h2>Drop a night’s video, EDF and scoring here</h2>
        <p className="muted">
          Or a whole folder of nights. Stertor says what each file is before it does anything, and
          never changes your files.
        </p>
        <div className="row">
          <ActionButton action="import-files" className="primary large">
            Choose files…
          </ActionButton>
          <ActionButton action="import-folder" className="large">
            Choose a folder…
          </ActionButton>
        </div>
      </div>
      <div className="card row">
        <div className="spacer">
          <strong>No recording at hand?</strong>
          <p className="muted">
            Try half an hour of a synthetic sleeper, with video, PSG and scoring.
          </p>
        </div>
        <ActionButton action="demo" className="large" disabled={isBusy}>
          Open the demo night
        </ActionButton>
      </div>
      <small>
        Everything stays on this computer. Stertor is a research tool, and gives no diagnosis.
      </small>
    </div>
  )
}

export function StudiesScreen(): JSX.Element {
  const { studies } = useStudies()
  const isImporting = useQueue(({ activity }) => activity !== 'idle')
  useEffect(() => {
    // The command line may have added nights meanwhile.
    const refresh = (): void => attempt(Promise.all([refreshStudies(), refreshQueue()]))
    refresh()
    window.addEventListener('focus', refresh)
    return () => window.removeEventListener('focus', refresh)
  }, [])

  return (
    <main className="page">
      <QueueCard />
      {studies?.length === 0 && !isImporting && <Welcome />}
      {studies !== null && studies.length > 0 && <StudyTable studies={studies} />}
    </main>
  )
}
