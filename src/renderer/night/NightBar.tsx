import type { JSX } from 'react'
import { clockAt } from '../../core/night/clock'
import { formatDate } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { ActionButton } from '../shell/ActionButton'
import { Notice, SyntheticBadge } from '../shell/fields'
import { Icon } from '../shell/Icon'
import { SECTION_NAMES, useShownSection } from '../shell/sections'
import { RaterButton } from './RaterDialog'
import { useSaving } from './saving'
import { screensFor, useNight, type Screen } from './store'
import './night.css'

export const SCREEN_NAMES: Record<Screen, string> = {
  workbench: 'Workbench',
  sheet: 'Contact sheet',
  sync: 'Sync',
  agreement: 'Agreement',
  report: 'Report',
  details: 'Details',
}

function Progress(): JSX.Element {
  const labelled = useNight(({ decided }) => decided.size)
  const total = useNight(({ ledger }) => ledger.episodes.length)
  const state = useSaving(({ unsaved, failure }) =>
    failure ? 'Not saved' : unsaved.length > 0 ? 'Saving…' : 'Saved',
  )
  return (
    <>
      <span className="number muted labelled">
        {labelled.toLocaleString('en')} of {total.toLocaleString('en')} labelled
      </span>
      <span className="save-state" data-state={state}>
        <Icon name={state === 'Not saved' ? 'warning' : 'check'} />
        {state}
      </span>
    </>
  )
}

export function SaveFailure(): JSX.Element | null {
  const failure = useSaving((saving) => saving.failure)
  const count = useSaving(({ unsaved, failure }) => (failure ? unsaved.length : 0))
  if (failure === null) return null
  return (
    <div className="banner" role="alert">
      <Notice tone="fault">
        <p>
          <strong>{counted(count, 'change')} not saved yet.</strong> {failure} Stertor keeps them,
          and keeps trying.
        </p>
      </Notice>
    </div>
  )
}

export function NightBar(): JSX.Element {
  const study = useNight((night) => night.study)
  const screen = useNight((night) => night.screen)
  const blindness = useNight((night) => night.blindness)
  const section = useShownSection()
  const date = clockAt(study, 0)?.date ?? null
  const warnings: Partial<Record<Screen, boolean>> = {
    sync: study.sync?.status === 'uncertain',
    details: study.warnings.length + (study.psg?.warnings.length ?? 0) > 0,
  }
  return (
    <header className="top-bar night-bar">
      <ActionButton action="studies" icon="back" className="quiet">
        {SECTION_NAMES[section]}
      </ActionButton>
      <h1 className="clipped">{study.patient}</h1>
      {date !== null && <time className="muted">{formatDate(date)}</time>}
      {study.synthetic && <SyntheticBadge />}
      <nav aria-label="Screens">
        {screensFor({ blindness }).map((id) => (
          <ActionButton key={id} action={`screen:${id}`} pressed={id === screen}>
            {SCREEN_NAMES[id]}
            {warnings[id] && (
              <span className="flag" role="img" aria-label="has warnings">
                <Icon name="warning" />
              </span>
            )}
          </ActionButton>
        ))}
      </nav>
      <span className="spacer" />
      <Progress />
      {blindness === 'none' ? (
        <ActionButton action="export">Export…</ActionButton>
      ) : (
        <ActionButton action="bundle">Save a bundle…</ActionButton>
      )}
      <RaterButton />
      <ActionButton action="help" icon="help" className="quiet" />
    </header>
  )
}
