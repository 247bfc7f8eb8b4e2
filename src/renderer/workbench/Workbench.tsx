import type { JSX } from 'react'
import { duration } from '../../core/time/interval'
import { formatDuration } from '../../core/time/wall-clock'
import { ClassBar } from '../night/ClassBar'
import { ListeningControls } from '../night/ListeningControls'
import { useNight } from '../night/store'
import { useView } from '../night/view'
import { ActionButton } from '../shell/ActionButton'
import { Notice } from '../shell/fields'
import { useDraft } from '../sync/draft'
import { Overview } from '../timeline/Overview'
import { Tracks } from '../timeline/Tracks'
import { PAGE_SECONDS } from './actions'
import { DecisionGuide } from './DecisionGuide'
import { EpisodePanel } from './EpisodePanel'
import { QueuePanel } from './QueuePanel'
import { Video } from './Video'
import './workbench.css'

function SilenceBanner(): JSX.Element | null {
  const isSilent = useNight(({ ledger }) => ledger.episodes.length === 0)
  if (!isSilent) return null
  return (
    <div className="banner">
      <Notice tone="fault">
        <p>
          <strong>No sound stands out from this recording’s noise.</strong> That says nothing of the
          patient. Check the microphone, and which audio track was used.
        </p>
      </Notice>
    </div>
  )
}

function SyncBanner(): JSX.Element | null {
  const isUncertain = useNight(({ study }) => study.sync?.status === 'uncertain')
  const canSync = useNight(({ blindness }) => blindness !== 'psg')
  const hasDraft = useDraft(({ draft }) => draft !== null)
  if (!canSync || !(isUncertain || hasDraft)) return null
  return (
    <div className="banner">
      <Notice>
        {hasDraft ? (
          <p>Your changes to the sync are not applied yet.</p>
        ) : (
          <p>
            <strong>The sync is uncertain.</strong> The PSG’s tracks may be out of place, and
            nothing is proposed from them.
          </p>
        )}
        <ActionButton action="screen:sync">Open Sync</ActionButton>
      </Notice>
    </div>
  )
}

function PageControls(): JSX.Element {
  const page = useView(({ range }) =>
    PAGE_SECONDS.find((seconds) => Math.abs(seconds - duration(range)) < 0.01),
  )
  const isWhole = useView(({ range, nightSeconds }) => duration(range) >= nightSeconds)
  return (
    <div className="segments" role="group" aria-label="Page length">
      {PAGE_SECONDS.map((seconds) => (
        <ActionButton key={seconds} action={`page:${seconds}`} pressed={seconds === page}>
          {formatDuration(seconds)}
        </ActionButton>
      ))}
      <ActionButton action="whole-night" pressed={isWhole}>
        Night
      </ActionButton>
    </div>
  )
}

export function Workbench(): JSX.Element {
  return (
    <main className="workbench">
      <SilenceBanner />
      <SyncBanner />
      <Overview />
      <div className="workbench-body">
        <div className="workbench-tracks">
          <div className="toolbar">
            <div className="segments">
              <ActionButton action="previous" icon="back" />
              <ActionButton action="next" icon="forward" />
            </div>
            <ListeningControls />
            <span className="spacer" />
            <PageControls />
            <div className="segments">
              <ActionButton action="zoom-out" icon="minus" />
              <ActionButton action="zoom-in" icon="plus" />
            </div>
            <ActionButton action="go-to">Go to…</ActionButton>
            <ActionButton action="tracks" icon="tracks" />
          </div>
          <Tracks />
        </div>
        <div className="side">
          <Video />
          <EpisodePanel />
          <DecisionGuide />
          <QueuePanel />
        </div>
      </div>
      <ClassBar />
    </main>
  )
}
