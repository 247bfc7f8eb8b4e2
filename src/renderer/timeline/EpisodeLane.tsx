import { useCallback, useState, type JSX, type PointerEvent } from 'react'
import type { LedgerEpisode } from '../../core/labels/ledger'
import { className, type ClassDefinition } from '../../core/model/classes'
import { DOUBTFUL } from '../../core/review/doubt'
import { duration, type Interval } from '../../core/time/interval'
import { classKey } from '../night/ClassChip'
import { episodeAt, goToTime, pickEpisode } from '../night/navigate'
import { drawEpisode, resizeEpisode } from '../night/reshaping'
import { shownLabel, useNight, type Night } from '../night/store'
import { useView, view } from '../night/view'
import { followPointer } from '../shell/drag'
import { useSettings } from '../shell/settings'
import { classColour } from '../shell/theme'
import { Canvas, scaleOf, type Surface } from './Canvas'
import { timeUnder } from './gestures'

const GRIP_PIXELS = 4

/** Narrower episodes are plain strokes. */
const MIN_BOX_PIXELS = 4

/** Above the boxes, for the mark of doubt. */
const TOP = 7

function paintEpisode(
  surface: Surface,
  night: Night,
  labClasses: readonly ClassDefinition[],
  id: string,
  left: number,
  right: number,
): void {
  const { context, colour, height } = surface
  const label = night.decided.has(id) ? shownLabel(night, id) : undefined
  const advice = night.advice.get(id)
  const classId = label?.class ?? advice?.suggestion.class
  const ink = colour(classId ? classColour(classId) : 'muted')
  const [width, boxHeight] = [Math.max(1, right - left), height - TOP - 3]
  context.fillStyle = ink
  if (width < MIN_BOX_PIXELS)
    return context.fillRect(
      left,
      label ? TOP : TOP + boxHeight / 2,
      width,
      label ? boxHeight : boxHeight / 2,
    )

  context.globalAlpha = label ? 1 : 0.1
  context.fillRect(left, TOP, width, boxHeight)
  context.globalAlpha = 1
  if (!label) {
    context.strokeStyle = ink
    context.strokeRect(left + 0.5, TOP + 0.5, width - 1, boxHeight - 1)
  }
  const middle = (Math.max(0, left) + Math.min(surface.width, right)) / 2
  if (label ? label.unsure : advice && advice.doubt.score >= DOUBTFUL) {
    context.fillStyle = colour('cursor')
    context.fill(new Path2D(`M${middle - 4} 1h8l-4 5z`))
  }
  if (!classId || width < 8) return
  const key = classKey(classId, labClasses)?.slice(-1) ?? ''
  const name = `${key} ${className(classId, labClasses)}`
  context.fillStyle = label ? colour('on-class') : colour('text')
  context.fillText(
    width > 40 && context.measureText(name).width < width - 8 ? name : key,
    middle,
    TOP + boxHeight / 2 + 0.5,
  )
}

/** The episode under the pointer, and which of its borders, if the pointer is on one. */
function grab({ currentTarget, clientX }: PointerEvent): {
  time: number
  episode?: LedgerEpisode
  border?: keyof Interval
} {
  const time = timeUnder(currentTarget, clientX)
  const grip = (GRIP_PIXELS * duration(view().range)) / currentTarget.clientWidth
  const episode = episodeAt(time, grip)
  if (!episode || duration(episode) < 2.5 * grip) return { time, episode }
  return {
    time,
    episode,
    border: (['start', 'end'] as const).find((border) => Math.abs(episode[border] - time) <= grip),
  }
}

/** A click plays an episode, a drag of its border resizes it, and a drag between episodes draws one. */
export function EpisodeLane(): JSX.Element {
  const night = useNight()
  const range = useView((view) => view.range)
  const labClasses = useSettings((settings) => settings.labClasses)
  const [dragged, setDragged] = useState<Interval | null>(null)

  const paint = useCallback(
    (surface: Surface) => {
      const { context, colour, width, height } = surface
      const scale = scaleOf(range, width)
      const x = (time: number): number => Math.round(Math.min(width + 4, Math.max(-4, scale(time))))
      context.textAlign = 'center'
      context.setLineDash([3, 2])
      for (const { id, start, end } of night.ledger.episodes) {
        if (end > range.start && start < range.end)
          paintEpisode(surface, night, labClasses, id, x(start), x(end))
      }
      context.setLineDash([])
      context.strokeStyle = colour('text')
      context.lineWidth = 2
      if (dragged)
        context.strokeRect(
          x(dragged.start),
          TOP - 1,
          x(dragged.end) - x(dragged.start),
          height - TOP - 1,
        )
    },
    [night, range, labClasses, dragged],
  )

  const onPress = (press: PointerEvent): void => {
    if (press.button !== 0 || press.ctrlKey || press.metaKey) return
    const { currentTarget } = press
    const { time, episode, border } = grab(press)
    const wanted = (clientX: number): Interval => {
      const to = timeUnder(currentTarget, clientX)
      return episode && border
        ? { ...episode, [border]: to }
        : { start: Math.min(time, to), end: Math.max(time, to) }
    }
    press.stopPropagation()
    followPointer(press, {
      click: () => (episode ? pickEpisode(episode.id, true) : goToTime(time)),
      move: ({ clientX }) => setDragged(episode && !border ? null : wanted(clientX)),
      drop: ({ clientX }) => {
        setDragged(null)
        if (!episode) drawEpisode(wanted(clientX))
        else if (border) resizeEpisode(episode, wanted(clientX))
      },
    })
  }

  const showGrip = (event: PointerEvent<HTMLElement>): void => {
    const { episode, border } = grab(event)
    event.currentTarget.style.cursor = border ? 'ew-resize' : episode ? 'pointer' : 'crosshair'
  }

  return (
    <div className="layer" onPointerDown={onPress} onPointerMove={showGrip}>
      <Canvas paint={paint} label="Episodes" />
    </div>
  )
}
