import { useCallback, useEffect, useRef, useState, type JSX } from 'react'
import { clamp } from '../../core/dsp/statistics'
import { PICTURE_STRETCH_SECONDS } from '../../core/model/media'
import type { Study } from '../../core/model/study'
import { reloadNight } from '../night/open'
import { PAINT_FIRST_MS, playTime, usePlayer } from '../night/player'
import { useNight } from '../night/store'
import { useView, view } from '../night/view'
import { ask, runJob } from '../shell/bridge'
import { fileName } from '../shell/fields'
import { attempt } from '../shell/messages'
import { useAnswer } from '../shell/use-answer'
import { isLoadingTiles } from '../timeline/tiles'

const FOLLOW_MS = 40

/** A playing picture that is further off than this is sought. A nearer one catches up by its pace. */
const SEEK_SECONDS = 0.3
const CATCH_UP_SECONDS = 0.2
const STILL_SECONDS = 0.02

/** A file that the window can play, and the audio time of its start. */
interface Clip {
  part: number
  stretch: number | null
  start: number
}

function clipAt({ parts }: Study, time: number, unplayable: readonly number[]): Clip {
  const part = Math.max(
    0,
    parts.findLastIndex(({ start }) => start <= time),
  )
  const { start, end, picture } = parts[part]
  if (picture?.playsAsItIs && !unplayable.includes(part)) return { part, stretch: null, start }
  const stretch = Math.max(
    0,
    Math.floor((Math.min(time, end - STILL_SECONDS) - start) / PICTURE_STRETCH_SECONDS),
  )
  return { part, stretch, start: start + stretch * PICTURE_STRETCH_SECONDS }
}

function addressOf({ id }: Study, { part, stretch }: Clip): string {
  return `stertor://app/picture/${id}/${part}${stretch === null ? '' : `/${stretch}`}`
}

function follow(video: HTMLVideoElement, time: number, speed: number | null): void {
  if (video.readyState === video.HAVE_NOTHING || video.seeking) return
  const lag = Math.min(time, video.duration) - video.currentTime
  if (Math.abs(lag) > (speed === null ? STILL_SECONDS : SEEK_SECONDS * speed))
    video.currentTime += lag
  if (speed === null || time >= video.duration) return video.pause()
  const rate =
    Math.abs(lag) < STILL_SECONDS
      ? speed
      : clamp(speed + lag / CATCH_UP_SECONDS, speed / 4, 2.5 * speed)
  if (rate !== video.playbackRate) video.playbackRate = rate
  // A pause that interrupts this is no fault.
  if (video.paused) video.play().catch(() => null)
}

async function relocate(study: Study): Promise<void> {
  for (const path of await ask('choosePaths', 'Where is the video now?', 'file')) {
    await runJob('Checking the video', 'relocateVideos', study.id, path)
    await reloadNight()
  }
}

function Picture({ study, missing }: { study: Study; missing: readonly number[] }): JSX.Element {
  const video = useRef<HTMLVideoElement>(null)
  const [unplayable, setUnplayable] = useState<number[]>([])
  const [failed, setFailed] = useState<string | null>(null)
  const [clip, setClip] = useState(() => clipAt(study, view().cursor, []))
  const isPlaying = usePlayer(({ playback }) => playback !== null)

  useEffect(() => {
    const keepUp = (): void => {
      const time = playTime() ?? view().cursor
      const { playback } = usePlayer.getState()
      // A still picture can wait for the tracks.
      if (!playback && isLoadingTiles()) return
      const wanted = clipAt(study, time, unplayable)
      const element = video.current
      // The clip on its way is let arrive, so that hurrying on does not ask for every stretch passed.
      const isLoading = element && element.readyState === element.HAVE_NOTHING && !element.error
      if (addressOf(study, wanted) === addressOf(study, clip)) {
        if (element)
          follow(
            element,
            time - clip.start,
            playback && playback.startedAt !== null ? playback.speed : null,
          )
      } else if (!isLoading) setClip(wanted)
    }
    let timer: number | undefined
    const followIn = (delayMs: number): void => {
      clearTimeout(timer)
      timer = window.setTimeout(() => {
        followIn(FOLLOW_MS)
        keepUp()
      }, delayMs)
    }
    followIn(0)
    const unsubscribe = useView.subscribe(
      (now, before) => now.cursor !== before.cursor && followIn(PAINT_FIRST_MS),
    )
    return () => {
      clearTimeout(timer)
      unsubscribe()
    }
  }, [study, clip, unplayable])

  const part = study.parts[clip.part]
  const address = addressOf(study, clip)
  if (!part.picture) return <p>This part of the night has no picture.</p>
  if (missing.includes(clip.part)) {
    return (
      <>
        <p title={part.path}>
          {fileName(part.path)} is no longer where it was. All else works without it.
        </p>
        <button onClick={() => attempt(relocate(study))}>Find the video…</button>
      </>
    )
  }
  if (failed === address) return <p>The picture cannot be shown here.</p>

  const next = addressOf(study, clipAt(study, clip.start + PICTURE_STRETCH_SECONDS, unplayable))
  const onError = (): void =>
    clip.stretch === null ? setUnplayable([...unplayable, clip.part]) : setFailed(address)
  return (
    <>
      {[address, ...(isPlaying && clip.stretch !== null && next !== address ? [next] : [])].map(
        (source) =>
          source === address ? (
            <video
              key={source}
              ref={video}
              src={source}
              data-start={clip.start}
              muted
              disablePictureInPicture
              aria-label="The patient"
              onError={onError}
            />
          ) : (
            <video key={source} src={source} muted hidden />
          ),
      )}
    </>
  )
}

/** The picture at the playhead, or else at the cursor. The sound is never the video's own. */
export function Video(): JSX.Element | null {
  const study = useNight((night) => night.study)
  const missing = useAnswer(useCallback(() => ask('missingVideos', study.id), [study]))
  if (!study.parts.some(({ picture }) => picture)) return null
  return (
    <section className="video" aria-label="Video">
      {missing && <Picture study={study} missing={missing} />}
    </section>
  )
}
