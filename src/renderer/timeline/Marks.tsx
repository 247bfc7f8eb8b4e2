import { useEffect, useRef, type CSSProperties, type JSX } from 'react'
import { clamp } from '../../core/dsp/statistics'
import { contains, duration, type Interval } from '../../core/time/interval'
import { formatDuration } from '../../core/time/wall-clock'
import { isPlayingOn } from '../night/listening'
import { playTime, usePlayer } from '../night/player'
import { currentEpisode, useNight } from '../night/store'
import { show, useView } from '../night/view'
import { scaleOf } from './Canvas'

export function bandStyle(range: Interval, { start, end }: Interval): CSSProperties {
  const percent = (time: number): number => clamp(scaleOf(range, 100)(time), -1, 101)
  return { left: `${percent(start)}%`, width: `${percent(end) - percent(start)}%` }
}

const CORRECTION_MS = 100

/** The compositor moves it, and is only set right now and then. In a long playback it turns the page. */
function Playhead({ range }: { range: Interval }): JSX.Element {
  const line = useRef<HTMLDivElement>(null)
  const playback = usePlayer((player) => player.playback)
  useEffect(() => {
    if (!line.current || !playback) return
    const sweep = line.current.animate({ translate: ['0cqw', '100cqw'] }, 1000 * duration(range))
    let wasInView = false
    const correct = (): void => {
      const time = playTime() ?? 0
      if (wasInView && time > range.end && isPlayingOn()) show(time - 0.05 * duration(range))
      wasInView = contains(range, time)
      sweep.playbackRate = playback.startedAt === null ? 0 : playback.speed
      sweep.currentTime = 1000 * (time - range.start)
    }
    const timer = setInterval(correct, CORRECTION_MS)
    correct()
    return () => {
      clearInterval(timer)
      sweep.cancel()
    }
  }, [range, playback])
  return <div ref={line} className="playhead" />
}

/** What lies over all tracks alike: the current episode, the selection, the cursor and the playhead. */
export function Marks(): JSX.Element {
  const { range, cursor, selection, selectionStart } = useView()
  const episode = useNight(currentEpisode)
  const isPlaying = usePlayer(({ playback }) => playback !== null)
  const anchors =
    useNight(({ study: { sync } }) => (sync?.status === 'synced' ? sync.anchors : undefined)) ?? []
  const line = (time: number): CSSProperties => bandStyle(range, { start: time, end: time })
  return (
    <div className="marks">
      {anchors.map(
        ({ audio, psg }, i) =>
          audio === anchors[i - 1]?.audio &&
          contains(range, audio) && (
            <div key={i} className="stall" style={line(audio)}>
              <span className="badge warning">
                The recorder stalled for {formatDuration(psg - anchors[i - 1].psg)}
              </span>
            </div>
          ),
      )}
      {selectionStart !== null && !selection && (
        <div className="selection" style={line(selectionStart)} />
      )}
      {episode && !selection && <div className="current-band" style={bandStyle(range, episode)} />}
      {selection && <div className="selection" style={bandStyle(range, selection)} />}
      <div className="cursor" style={line(cursor)} />
      {isPlaying && <Playhead range={range} />}
    </div>
  )
}
