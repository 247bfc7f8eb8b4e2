import { useCallback, useMemo, useState, type JSX, type PointerEvent, type WheelEvent } from 'react'
import { quantile } from '../../core/dsp/statistics'
import type { SyncSource } from '../../core/model/sync'
import { nightClock } from '../../core/night/night-clock'
import type { Overlay } from '../../core/sync/overlay'
import { slide } from '../../core/time/adjust-sync'
import { duration, midpoint, shifted, type Interval } from '../../core/time/interval'
import { toAudioTime, toPsgTime, type SyncMap } from '../../core/time/sync-map'
import { play } from '../night/player'
import { useNight } from '../night/store'
import { ActionButton } from '../shell/ActionButton'
import { ask } from '../shell/bridge'
import { followPointer } from '../shell/drag'
import { useAnswer } from '../shell/use-answer'
import { Canvas, scaleOf, type Surface } from '../timeline/Canvas'
import { keepFromScrolling, wheelWish } from '../timeline/gestures'
import { bandStyle } from '../timeline/Marks'
import { Ruler } from '../timeline/Ruler'
import { moveCloseUp } from './actions'
import { changeDraft, showCloseUp, shownDraft, useDraft } from './draft'
import { SecondsField } from './SecondsField'

const POINTS = 2000
const HEARD_SECONDS = 2

function nameOf({ reading, channel }: SyncSource): string {
  if (channel === null) return 'Breathing, as the scored events imply'
  return `${channel}: ${{ vibration: 'its vibration', level: 'its level' }[reading as string] ?? 'the breath drawn in'}`
}

function paintCurve(
  surface: Surface,
  overlay: Overlay,
  which: 'evidence' | 'sound',
  range: Interval,
  style: 'area' | 'line',
): void {
  const { context, colour, width, height } = surface
  const values = overlay[which]
  const known = values.filter(Number.isFinite)
  const [low, high] = [quantile(known, 0.01), quantile(known, 0.999)]
  const x = scaleOf(range, width)
  const y = (value: number): number =>
    height - 3 - Math.min(1, Math.max(0, (value - low) / (high - low || 1))) * (height - 26)
  context.beginPath()
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return
    const at = x(overlay.start + (i + 0.5) * overlay.stepSeconds)
    if (!Number.isFinite(values[i - 1])) context.moveTo(at, style === 'area' ? height : y(value))
    context.lineTo(at, y(value))
    if (!Number.isFinite(values[i + 1]) && style === 'area') context.lineTo(at, height)
  })
  context.fillStyle = context.strokeStyle = colour(which === 'sound' ? 'event-apnea' : 'accent')
  context.globalAlpha = style === 'area' ? 0.4 : 1
  if (style === 'area') context.fill()
  else context.stroke()
}

function psgTimeUnder({ currentTarget, clientX }: PointerEvent | WheelEvent): number {
  const { closeUp } = useDraft.getState()
  return (
    closeUp.start +
    ((clientX - currentTarget.getBoundingClientRect().left) / currentTarget.clientWidth) *
      duration(closeUp)
  )
}

function turnWheel(event: WheelEvent): void {
  const wish = wheelWish(event)
  const { closeUp } = useDraft.getState()
  if ('pan' in wish) moveCloseUp(wish.pan)
  else
    showCloseUp(
      psgTimeUnder(event) + (midpoint(closeUp) - psgTimeUnder(event)) * wish.zoom,
      duration(closeUp) * wish.zoom,
    )
}

/** The sound laid over the PSG's evidence, and under it the sound alone, which can be slid. */
export function CloseUp({ anchors }: { anchors: SyncMap }): JSX.Element {
  const study = useNight((night) => night.study)
  const { closeUp, soundMark, psgMark } = useDraft()
  const [slid, setSlid] = useState(0)
  const overlay = useAnswer(
    useCallback(
      () => ask('readSyncOverlay', study.id, anchors, closeUp, POINTS),
      [study, anchors, closeUp],
    ),
  )
  const clock = useMemo(
    () => nightClock({ start: study.psg?.start ?? null, psg: null, sync: null }),
    [study],
  )

  const paintBoth = useCallback(
    (surface: Surface) => {
      if (!overlay) return
      paintCurve(surface, overlay, 'evidence', closeUp, 'area')
      paintCurve(surface, overlay, 'sound', shifted(closeUp, -slid), 'line')
    },
    [overlay, closeUp, slid],
  )
  const paintSound = useCallback(
    (surface: Surface) =>
      void (overlay && paintCurve(surface, overlay, 'sound', shifted(closeUp, -slid), 'area')),
    [overlay, closeUp, slid],
  )

  const secondsMoved = (press: PointerEvent): ((clientX: number) => number) => {
    const secondsPerPixel = duration(closeUp) / press.currentTarget.clientWidth
    return (clientX) => (clientX - press.clientX) * secondsPerPixel
  }
  const pressOnPsg = (press: PointerEvent): void => {
    const [time, moved] = [psgTimeUnder(press), secondsMoved(press)]
    followPointer(press, {
      click: () => useDraft.setState({ psgMark: time }),
      move: ({ clientX }) => showCloseUp(midpoint(closeUp) - moved(clientX)),
    })
  }
  const pressOnSound = (press: PointerEvent): void => {
    const [time, moved] = [toAudioTime(anchors, psgTimeUnder(press)), secondsMoved(press)]
    followPointer(press, {
      click: () => {
        markSound(time)
        play(study, { start: time - HEARD_SECONDS / 2, end: time + HEARD_SECONDS })
      },
      move: ({ clientX }) => setSlid(moved(clientX)),
      drop: ({ clientX }) => {
        changeDraft(slide(shownDraft(), moved(clientX)))
        setSlid(0)
      },
    })
  }
  const markSound = (time: number): void =>
    useDraft.setState({ soundMark: Math.min(study.duration, Math.max(0, time)) })
  const mark = (time: number): JSX.Element => (
    <div className="marks">
      <div className="cursor" style={bandStyle(closeUp, { start: time, end: time })} />
    </div>
  )

  return (
    <section className="card close-up" aria-label="Close-up">
      <div className="row">
        <h2>Close-up</h2>
        <small className="spacer">Where the sync is right, the two rise and fall together.</small>
        <div className="segments">
          <ActionButton action="close-up-back" icon="back" />
          <ActionButton action="close-up-forward" icon="forward" />
          <ActionButton action="close-up-out" icon="minus" />
          <ActionButton action="close-up-in" icon="plus" />
        </div>
      </div>
      <div className="curves" ref={keepFromScrolling} onWheel={turnWheel}>
        <div className="strip ruler">
          <Ruler clock={clock} range={closeUp} />
        </div>
        <div className="curve psg" onPointerDown={pressOnPsg}>
          <Canvas paint={paintBoth} label="The PSG’s evidence, with the sound over it" />
          <span className="legend">
            {overlay === null
              ? 'This PSG has no flow, snore channel or scored breathing to compare with. Set the offset below.'
              : overlay && (
                  <>
                    <i className="area" />
                    {nameOf(overlay.source)}
                    <i className="line" />
                    The sound
                  </>
                )}
          </span>
          {psgMark !== null && mark(psgMark)}
        </div>
        <div className="curve sound" onPointerDown={pressOnSound}>
          <Canvas paint={paintSound} label="The sound’s loudness" />
          <span className="legend">
            {overlay && 'The sound alone. Drag to slide it; click to hear and mark a sound.'}
          </span>
          {soundMark !== null && mark(toPsgTime(anchors, soundMark))}
        </div>
      </div>
      <div className="row">
        <SecondsField label="The sound at" value={soundMark} onChange={markSound} />
        <SecondsField
          label="belongs to the PSG at"
          value={psgMark}
          onChange={(time) => useDraft.setState({ psgMark: time })}
        />
        <ActionButton action="sync-pin" showKey disabled={soundMark === null || psgMark === null}>
          Pin
        </ActionButton>
        <small className="spacer clipped">
          One pin sets the offset; a second, far from it, the drift.
        </small>
        <SecondsField
          label="Offset at the start"
          value={toPsgTime(anchors, 0)}
          onChange={(offset) => changeDraft(slide(shownDraft(), offset - toPsgTime(anchors, 0)))}
        />
      </div>
    </section>
  )
}
