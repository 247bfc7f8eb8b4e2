import { useEffect, useRef, useState, type JSX, type PointerEvent } from 'react'
import { sum } from '../../core/dsp/statistics'
import { clockText } from '../../core/night/night-clock'
import { isPlayingOn } from '../night/listening'
import { playTime } from '../night/player'
import { useNight } from '../night/store'
import { useView } from '../night/view'
import { followPointer } from '../shell/drag'
import { Icon } from '../shell/Icon'
import { useSize } from '../shell/use-size'
import { dragToPan, keepFromScrolling, pressOnTrack, turnWheel } from './gestures'
import { Marks } from './Marks'
import { Ruler } from './Ruler'
import { rememberTracks, withFactor, withMoved, type PlacedTrack } from './track-list'
import { useTracks } from './use-tracks'
import './timeline.css'

/** A signal of weight 1 is no lower than this. Past that the tracks scroll. */
const MIN_UNIT_PIXELS = 36

/** As `.time-row` in timeline.css. */
const RULER_PIXELS = 22

const READOUT_MS = 250

export const GAIN_STEP = 2

function TimeRow(): JSX.Element {
  const clock = useNight((night) => night.clock)
  const { range, cursor } = useView()
  const [heard, setHeard] = useState<number | null>(null)
  useEffect(() => {
    const timer = setInterval(() => setHeard(isPlayingOn() ? playTime() : null), READOUT_MS)
    return () => clearInterval(timer)
  }, [])
  return (
    <div className="track time-row">
      <time className="track-head" title="The cursor’s time">
        {heard === null ? clockText(clock, cursor, 2) : clockText(clock, heard)}
      </time>
      <div
        className="track-plot"
        ref={keepFromScrolling}
        onPointerDown={dragToPan}
        onWheel={turnWheel}
      >
        <Ruler clock={clock} range={range} />
      </div>
    </div>
  )
}

/** The usual heights fill the room. The user's factors then add to them or take away. */
function heightsIn(room: number, tracks: readonly PlacedTrack[]): number[] {
  const lanes = sum(tracks.map(({ size }) => ('pixels' in size ? size.pixels : 0)))
  const unit = Math.max(
    MIN_UNIT_PIXELS,
    (room - lanes) / sum(tracks.map(({ size }) => ('weight' in size ? size.weight : 0))),
  )
  return tracks.map(({ size, height }) =>
    Math.max(16, Math.floor(height * ('pixels' in size ? size.pixels : size.weight * unit))),
  )
}

export function Tracks(): JSX.Element {
  const element = useRef<HTMLElement>(null)
  const remembered = useTracks()
  const isUncertain = useNight(({ study }) => study.sync?.status === 'uncertain')
  const [dragged, setDragged] = useState<PlacedTrack[] | null>(null)
  const shown = (dragged ?? remembered).filter((track) => track.shown)
  const heights = heightsIn(useSize(element).height - RULER_PIXELS, shown)

  const drag = (press: PointerEvent, arrange: (clientY: number) => PlacedTrack[]): void =>
    followPointer(press, {
      move: ({ clientY }) => setDragged(arrange(clientY)),
      drop: ({ clientY }) => {
        rememberTracks(arrange(clientY))
        setDragged(null)
      },
    })

  const resize = (press: PointerEvent, i: number): void =>
    drag(press, (clientY) =>
      withFactor(remembered, shown[i].key, 'height', 1 + (clientY - press.clientY) / heights[i]),
    )

  const reorder = (press: PointerEvent, i: number): void => {
    const top = press.currentTarget.getBoundingClientRect().top - sum(heights.slice(0, i))
    drag(press, (clientY) => {
      const under = shown.findLast((_, k) => clientY >= top + sum(heights.slice(0, k))) ?? shown[0]
      return withMoved(remembered, shown[i].key, under.key)
    })
  }

  const scaleButton = ({ key, name }: PlacedTrack, icon: 'plus' | 'minus'): JSX.Element => (
    <button
      className="quiet"
      tabIndex={-1}
      aria-label={`${icon === 'plus' ? 'Enlarge' : 'Shrink'} ${name}`}
      onClick={() =>
        rememberTracks(
          withFactor(remembered, key, 'gain', icon === 'plus' ? GAIN_STEP : 1 / GAIN_STEP),
        )
      }
    >
      <Icon name={icon} />
    </button>
  )

  return (
    <section ref={element} className="tracks" aria-label="Tracks" tabIndex={0} data-tiled>
      <div className="track-stack">
        <TimeRow />
        {shown.map((track, i) => (
          <div
            key={track.key}
            className={isUncertain && track.isPsg ? 'track unsynced' : 'track'}
            style={{ height: heights[i] }}
            data-track={track.key}
          >
            <div
              className={'weight' in track.size ? 'track-head with-axis' : 'track-head'}
              title={`${track.name}. Drag to move it, or its lower edge to resize it.`}
              onPointerDown={(press) => reorder(press, i)}
            >
              <span className="clipped">{track.name}</span>
              {track.unit && <small>{track.unit}</small>}
            </div>
            {'weight' in track.size && (
              <div className="track-scale">
                {scaleButton(track, 'minus')}
                {scaleButton(track, 'plus')}
              </div>
            )}
            <div
              className="track-plot"
              ref={keepFromScrolling}
              onPointerDown={pressOnTrack}
              onWheel={turnWheel}
            >
              {track.draw(track.gain)}
            </div>
            <div className="track-edge" onPointerDown={(press) => resize(press, i)} />
          </div>
        ))}
        <Marks />
      </div>
    </section>
  )
}
