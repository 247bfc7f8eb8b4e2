import type { JSX } from 'react'
import { isRespiratory } from '../../core/model/psg'
import type { TrackSetting } from '../../core/model/settings'
import type { PsgChannel } from '../../core/model/study'
import type { Night } from '../night/store'
import { changeSettings, useSettings } from '../shell/settings'
import { EpisodeLane } from './EpisodeLane'
import { Lane, type Span } from './Lane'
import { EnvelopeTrack, SignalTrack } from './signal-tracks'
import {
  disagreementSpans,
  eventSpans,
  flowSpans,
  heardSpans,
  levelSpans,
  stageSpans,
} from './spans'
import { Spectrogram } from './Spectrogram'

export interface Track {
  key: string
  name: string
  unit?: string
  /** A lane has a height of its own. Signals share what is left, by weight, and can be scaled. */
  size: { pixels: number } | { weight: number }
  isHiddenAtFirst?: boolean
  /** Its place in time rests on the sync. */
  isPsg?: boolean
  /** A channel whose samples must first be copied from the EDF. */
  missingChannel?: number
  draw(gain: number): JSX.Element | null
}

export type PlacedTrack = Track & TrackSetting

type Shown = Pick<Night, 'study' | 'events' | 'stages' | 'disagreements' | 'blindness'>

function lane(
  key: string,
  name: string,
  spans: readonly Span[],
  more: Partial<Track> = {},
): Track[] {
  return spans.length === 0
    ? []
    : [
        {
          key,
          name,
          size: { pixels: 20 },
          draw: () => <Lane label={name} spans={spans} />,
          ...more,
        },
      ]
}

const ROLE_ORDER = ['flow', 'effort', 'snore', 'spo2', 'microphone', null]

function channelTracks(channels: readonly PsgChannel[]): Track[] {
  const rank = (index: number): number => ROLE_ORDER.indexOf(channels[index].role)
  return [...channels.keys()]
    .sort((a, b) => rank(a) - rank(b))
    .map((index) => {
      const { label, unit, role, stored } = channels[index]
      const isFirst = role !== null && channels.findIndex((other) => other.role === role) === index
      const twins = channels.slice(0, index).filter((other) => other.label === label).length
      return {
        key: isFirst ? `role:${role}` : `channel:${label}${twins > 0 ? `:${twins}` : ''}`,
        name: label,
        unit,
        size: { weight: role === 'flow' ? 1.1 : 0.75 },
        isHiddenAtFirst: !isFirst || role === 'microphone',
        isPsg: true,
        missingChannel: stored ? undefined : index,
        draw: (gain) =>
          stored && (
            <SignalTrack
              label={label}
              signal={index}
              low={stored.scale[0]}
              high={stored.scale[1]}
              gain={gain}
              kind={role === 'spo2' ? 'saturation' : 'swing'}
            />
          ),
      }
    })
}

/** All that this night can show this rater, in the usual order. */
export function tracksOf({ study, events, stages, disagreements, blindness }: Shown): Track[] {
  const { peak } = study.scale
  const ofPsg = { isPsg: true }
  const isBlind = blindness !== 'none'
  return [
    {
      key: 'waveform',
      name: 'Waveform',
      size: { weight: 1.3 },
      draw: (gain) => (
        <SignalTrack
          label="Waveform"
          signal="sound"
          kind="sound"
          low={-1.1 * peak}
          high={1.1 * peak}
          gain={gain}
        />
      ),
    },
    {
      key: 'spectrogram',
      name: 'Spectrogram',
      size: { weight: 1.8 },
      draw: (gain) => <Spectrogram gain={gain} />,
    },
    { key: 'episodes', name: 'Episodes', size: { pixels: 34 }, draw: () => <EpisodeLane /> },
    ...lane(
      'events',
      'Scored events',
      eventSpans(
        events.filter(({ type }) => isRespiratory(type)),
        true,
      ),
      { ...ofPsg, size: { pixels: 24 } },
    ),
    ...lane('heard', isBlind ? 'Recording' : 'Apneas heard', heardSpans(study)),
    ...lane('flow-apneas', 'Apneas in the flow', isBlind ? [] : flowSpans(study, 'apneas'), ofPsg),
    ...lane('disagreements', 'Disagreements', disagreementSpans(disagreements)),
    ...channelTracks(study.sync && study.psg ? study.psg.channels : []),
    ...lane('flow-epochs', 'Flow by epoch', isBlind ? [] : flowSpans(study, 'epochs'), ofPsg),
    ...lane(
      'other-events',
      'Other events',
      eventSpans(
        events.filter(({ type }) => !isRespiratory(type)),
        false,
      ),
      ofPsg,
    ),
    ...lane('stages', 'Sleep stage', stageSpans(stages), ofPsg),
    {
      key: 'envelope',
      name: 'Evened envelope',
      size: { weight: 0.6 },
      draw: (gain) => <EnvelopeTrack gain={gain} />,
    },
    ...lane('levels', 'Level segments', levelSpans(study)),
  ]
}

/** As the user has arranged them. A track that they have not met comes after its usual neighbour. */
export function arranged(
  tracks: readonly Track[],
  settings: readonly TrackSetting[],
): PlacedTrack[] {
  const placed = settings.flatMap((setting) =>
    tracks.filter(({ key }) => key === setting.key).map((track) => ({ ...track, ...setting })),
  )
  tracks.forEach((track, i) => {
    if (placed.some(({ key }) => key === track.key)) return
    const after = placed.findIndex(({ key }) => key === tracks[i - 1]?.key)
    placed.splice(after + 1, 0, { ...track, shown: !track.isHiddenAtFirst, height: 1, gain: 1 })
  })
  return placed.map((track) => ({
    ...track,
    shown: track.shown && track.missingChannel === undefined,
  }))
}

/** Keeps what was set for the tracks of other nights, too. */
export function rememberTracks(placed: readonly PlacedTrack[]): void {
  const settings = placed.map(({ key, shown, height, gain }) => ({ key, shown, height, gain }))
  useSettings.getState().tracks.forEach((setting, i, before) => {
    if (settings.some(({ key }) => key === setting.key)) return
    settings.splice(settings.findIndex(({ key }) => key === before[i - 1]?.key) + 1, 0, setting)
  })
  changeSettings({ tracks: settings })
}

const LIMITS = { height: [0.5, 8], gain: [1 / 16, 256] }

export function withFactor(
  placed: readonly PlacedTrack[],
  key: string,
  what: 'height' | 'gain',
  factor: number,
): PlacedTrack[] {
  const [least, most] = LIMITS[what]
  return placed.map((track) =>
    track.key === key
      ? { ...track, [what]: Math.min(most, Math.max(least, track[what] * factor)) }
      : track,
  )
}

export function withMoved(
  placed: readonly PlacedTrack[],
  key: string,
  toKey: string,
): PlacedTrack[] {
  const [from, to] = [key, toKey].map((wanted) => placed.findIndex((track) => track.key === wanted))
  return placed.toSpliced(from, 1).toSpliced(to, 0, placed[from])
}
