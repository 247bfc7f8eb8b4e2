import type { Listening } from '../../core/model/settings'
import { duration } from '../../core/time/interval'
import { changeSettings, useSettings } from '../shell/settings'
import { play, playTime, stopPlaying, usePlayer } from './player'
import { currentEpisode, night } from './store'
import { setCursor, view } from './view'

const SPEEDS = [0.5, 0.75, 1, 1.5, 2]

/** In seconds, before and after an episode. The context is long enough to hear the pause that a gasp ends. */
const MARGINS = { alone: [0.15, 0.15], context: [4, 2] }

/** What is longer than this goes on from where it is when a switch changes, and what is shorter starts again. */
const SHORT_SECONDS = 30

export function playOn(from = view().cursor): void {
  const { study } = night()
  play(study, { start: from, end: study.duration })
}

/** The selection, else the episode, else the night from the cursor on. */
export function playCurrent(): void {
  const { context, loop } = useSettings.getState().listening
  const { selection } = view()
  const episode = currentEpisode()
  const [before, after] = MARGINS[context ? 'context' : 'alone']
  if (selection) play(night().study, selection, loop)
  else if (episode)
    play(night().study, { start: episode.start - before, end: episode.end + after }, loop)
  else playOn()
}

export function togglePlaying(start: () => void): void {
  const time = playTime()
  if (time === null) return start()
  if (isPlayingOn()) setCursor(time)
  stopPlaying()
}

export function isPlayingOn(): boolean {
  const { playback } = usePlayer.getState()
  return playback !== null && !playback.loops && duration(playback.range) > SHORT_SECONDS
}

/** What is playing takes the change at once, so that the two can be compared. */
export function changeListening(update: Partial<Listening>): void {
  changeSettings({ listening: { ...useSettings.getState().listening, ...update } })
  const { playback } = usePlayer.getState()
  if (!playback || 'autoplay' in update) return
  if (isPlayingOn()) play(night().study, { start: playTime() ?? 0, end: playback.range.end })
  else playCurrent()
}

export function nextSpeed(): void {
  changeListening({
    speed: SPEEDS[(SPEEDS.indexOf(useSettings.getState().listening.speed) + 1) % SPEEDS.length],
  })
}

export function changeSpeed(steps: number): void {
  const speed = SPEEDS[SPEEDS.indexOf(useSettings.getState().listening.speed) + steps] as
    number | undefined
  if (speed) changeListening({ speed })
}
