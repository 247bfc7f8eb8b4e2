import { useEffect, useRef, type CSSProperties, type JSX } from 'react'
import { clamp } from '../../core/dsp/statistics'
import { duration, type Interval } from '../../core/time/interval'
import { isPlayingOn } from '../night/listening'
import { playTime, usePlayer } from '../night/player'
import { currentEpisode, useNight } from '../night/store'
import { show, useView, view } from '../night/view'
import { scaleOf } from './Canvas'

export function bandStyle(range: Interval, { start, end }: Interval): CSSProperties {
  const percent = (time: number): number => clamp(scaleOf(range, 100)(time), -1, 101)
  return { left: `${percent(start)}%`, width: `${percent(end) - percent(start)}%` }
}

/** Moves itself at each frame, past React. In a long playback it turns the page as it leaves it. */
function Playhead(): JSX.Element {
  const line = useRef<HTMLDivElement>(null)
  useEffect(() => {
    let wasInView = false
    let frame = requestAnimationFrame(function follow() {
      frame = requestAnimationFrame(follow)
      const time = playTime()
      const { range } = view()
      if (time === null || !line.current) return
      if (wasInView && time > range.end && isPlayingOn()) show(time - 0.05 * duration(range))
      wasInView = time >= range.start && time <= range.end
      line.current.style.translate = `${clamp(scaleOf(range, 100)(time), -1, 101)}cqw`
    })
    return () => cancelAnimationFrame(frame)
  }, [])
  return <div ref={line} className="playhead" />
}

/** What lies over all tracks alike: the current episode, the selection, the cursor and the playhead. */
export function Marks(): JSX.Element {
  const { range, cursor, selection } = useView()
  const episode = useNight(currentEpisode)
  const isPlaying = usePlayer(({ playback }) => playback !== null)
  return (
    <div className="marks">
      {episode && !selection && <div className="current-band" style={bandStyle(range, episode)} />}
      {selection && <div className="selection" style={bandStyle(range, selection)} />}
      <div className="cursor" style={bandStyle(range, { start: cursor, end: cursor })} />
      {isPlaying && <Playhead />}
    </div>
  )
}
