import { useRef, useState, type JSX, type KeyboardEvent, type PointerEvent } from 'react'
import { clamp } from '../../core/dsp/statistics'
import type { WindowMatch } from '../../core/model/sync'
import { moveAnchor, removeAnchor } from '../../core/time/adjust-sync'
import { toAudioTime, toPsgTime, type SyncMap } from '../../core/time/sync-map'
import { formatDuration } from '../../core/time/wall-clock'
import { roundTicks } from '../charts/ticks'
import { useNight } from '../night/store'
import { followPointer } from '../shell/drag'
import { useSize } from '../shell/use-size'
import { changeDraft, showCloseUp, shownDraft, useDraft } from './draft'

const MARGIN = { left: 70, right: 14, top: 10, bottom: 24 }
const MIN_SPARE_SECONDS = 1
const KEY_STEP_SECONDS = 0.05

/** The offset along the night: a dot where each window of the sound fits best, and the map as a line through its anchors. */
export function MatchPlot({
  anchors,
  matches,
}: {
  anchors: SyncMap
  matches: readonly WindowMatch[]
}): JSX.Element {
  const element = useRef<HTMLDivElement>(null)
  const { width, height } = useSize(element)
  const seconds = useNight(({ study }) => study.duration)
  const closeUp = useDraft((state) => state.closeUp)
  const [dragged, setDragged] = useState<SyncMap | null>(null)

  const offsets = anchors.map(({ audio, psg }) => psg - audio)
  const spare = Math.max(MIN_SPARE_SECONDS, (Math.max(...offsets) - Math.min(...offsets)) / 2)
  const [low, high] = [Math.min(...offsets) - spare, Math.max(...offsets) + spare]
  const plot = {
    width: Math.max(1, width - MARGIN.left - MARGIN.right),
    height: Math.max(1, height - MARGIN.top - MARGIN.bottom),
  }
  const x = (audio: number): number => MARGIN.left + clamp(audio / seconds, 0, 1) * plot.width
  const y = (offset: number): number =>
    MARGIN.top + clamp((high - offset) / (high - low), 0, 1) * plot.height

  const dragAnchor = (press: PointerEvent, index: number): void => {
    const moved = (clientY: number): ReturnType<typeof moveAnchor> =>
      moveAnchor(
        shownDraft(),
        index,
        anchors[index].psg - ((clientY - press.clientY) / plot.height) * (high - low),
      )
    press.stopPropagation()
    followPointer(press, {
      click: () => showCloseUp(anchors[index].psg),
      move: ({ clientY }) => setDragged(moved(clientY)?.anchors ?? null),
      drop: ({ clientY }) => {
        changeDraft(moved(clientY))
        setDragged(null)
      },
    })
  }
  const keyOnAnchor = (event: KeyboardEvent, index: number): void => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key]
    const isInner = index > 0 && index < anchors.length - 1
    if (direction)
      changeDraft(
        moveAnchor(shownDraft(), index, anchors[index].psg + direction * KEY_STEP_SECONDS),
      )
    else if (event.key === 'Delete' && isInner) changeDraft(removeAnchor(shownDraft(), index))
    else return
    event.preventDefault()
  }
  const lookAt = ({ clientX, currentTarget }: PointerEvent): void =>
    showCloseUp(
      toPsgTime(
        anchors,
        ((clientX - currentTarget.getBoundingClientRect().left - MARGIN.left) / plot.width) *
          seconds,
      ),
    )

  const shown = dragged ?? anchors
  const [from, to] = [closeUp.start, closeUp.end].map((time) => x(toAudioTime(anchors, time)))
  return (
    <div ref={element} className="match-plot" onPointerDown={lookAt}>
      <svg role="group" aria-label="Offset along the night">
        <rect
          className="seen"
          x={from}
          y={MARGIN.top}
          width={Math.max(2, to - from)}
          height={plot.height}
        />
        {roundTicks(low, high, plot.height / 28).map((offset) => (
          <g key={offset}>
            <path className="grid" d={`M${MARGIN.left} ${y(offset)}h${plot.width}`} />
            <text x={MARGIN.left - 12} y={y(offset) + 4} textAnchor="end">
              {offset.toFixed(1)} s
            </text>
          </g>
        ))}
        {roundTicks(
          0,
          0.97 * seconds,
          plot.width / 90,
          [10, 30, 60, 300, 600, 1800, 3600, 7200],
        ).map((time) => (
          <text key={time} x={x(time)} y={height - 4} textAnchor="middle">
            {time === 0 ? 'Start' : formatDuration(time)}
          </text>
        ))}
        {matches.map(({ audio, offset, strength, agrees }) =>
          agrees ? (
            <circle
              key={audio}
              className="agrees"
              cx={x(audio)}
              cy={y(offset)}
              r={2 + 3 * strength}
            />
          ) : (
            <path
              key={audio}
              className="differs"
              d={`M${x(audio) - 3} ${y(offset) - 3}l6 6m0-6l-6 6`}
            />
          ),
        )}
        <polyline
          className="map"
          points={shown.map(({ audio, psg }) => `${x(audio)},${y(psg - audio)}`).join(' ')}
        />
        {shown.map(({ audio, psg }, index) => (
          <rect
            key={index}
            className="anchor"
            x={x(audio) - 6}
            y={y(psg - audio) - 6}
            width={12}
            height={12}
            rx={2}
            tabIndex={0}
            role="slider"
            aria-label={`Anchor at ${formatDuration(audio)}`}
            aria-orientation="vertical"
            aria-valuemin={low}
            aria-valuemax={high}
            aria-valuenow={Number((psg - audio).toFixed(2))}
            onPointerDown={(press) => dragAnchor(press, index)}
            onKeyDown={(event) => keyOnAnchor(event, index)}
          />
        ))}
      </svg>
    </div>
  )
}
