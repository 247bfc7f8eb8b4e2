import { useCallback, useMemo, type JSX, type PointerEvent } from 'react'
import type { Columns } from '../../core/dsp/min-max'
import { clamp } from '../../core/dsp/statistics'
import { isRespiratory, type Stage } from '../../core/model/psg'
import { TILE_COLUMNS, columnSeconds } from '../../core/model/tiles'
import { contains, duration, type Interval } from '../../core/time/interval'
import { goToTime } from '../night/navigate'
import { useNight } from '../night/store'
import { show, useView, view } from '../night/view'
import { ask } from '../shell/bridge'
import { followPointer } from '../shell/drag'
import { useAnswer } from '../shell/use-answer'
import { levelFor, tilesOver } from './addresses'
import { Canvas, scaleOf, type Paint, type Surface } from './Canvas'
import { writeInside } from './Lane'
import { Ruler } from './Ruler'
import { eventColour } from './spans'

/** From the top, as a hypnogram has them. */
const STAGE_ROWS: Stage[] = ['W', 'REM', 'N1', 'N2', 'N3']
const LOUDNESS_COLUMNS = 1500

function Strip({
  name,
  height,
  paint,
}: {
  name: string
  height: number
  paint: Paint
}): JSX.Element {
  return (
    <div className="strip" style={{ height }}>
      <span className="strip-name" aria-hidden>
        {name}
      </span>
      <Canvas paint={paint} label={`${name}, the whole night`} />
    </div>
  )
}

function Hypnogram({ whole }: { whole: Interval }): JSX.Element | null {
  const stages = useNight((night) => night.stages)
  const paint = useCallback(
    (surface: Surface) => {
      const { context, colour, width, height } = surface
      const x = scaleOf(whole, width)
      const y = (stage: Stage): number =>
        Math.round(3 + (STAGE_ROWS.indexOf(stage) * (height - 8)) / (STAGE_ROWS.length - 1))
      stages.forEach(({ stage, start, end }, i) => {
        if (stage === 'unscored') return
        const before = stages[i - 1]?.stage ?? 'unscored'
        context.fillStyle = colour('line-strong')
        if (before !== 'unscored')
          context.fillRect(Math.round(x(start)), y(before), 1, y(stage) - y(before))
        context.fillStyle = colour({ W: 'warning', REM: 'cursor' }[stage as string] ?? 'trace')
        context.fillRect(
          Math.round(x(start)),
          y(stage),
          Math.ceil(x(end) - x(start)),
          stage === 'REM' ? 3 : 2,
        )
      })
      context.font = '9px "Inter Variable", sans-serif'
      context.fillStyle = colour('muted')
      for (const { stage, start, end } of stages) {
        const above = STAGE_ROWS.indexOf(stage) > 1
        if (stage !== 'unscored')
          writeInside(surface, [stage], x(start), x(end), y(stage) + (above ? -5 : 8))
      }
    },
    [stages, whole],
  )
  return stages.length > 0 ? <Strip name="Hypnogram" height={28} paint={paint} /> : null
}

/** The scored ones, or without a scoring those that were heard. Hypopneas stand half as high. */
function Events({ whole }: { whole: Interval }): JSX.Element | null {
  const events = useNight((night) => night.events)
  const heard = useNight((night) => night.study.apneas)
  const scored = useMemo(() => events.filter(({ type }) => isRespiratory(type)), [events])
  const paint = useCallback(
    ({ context, colour, width, height }: Surface) => {
      const x = scaleOf(whole, width)
      for (const { type, start, end } of scored.length > 0
        ? scored
        : heard.map((apnea) => ({ ...apnea, type: 'apnea' as const }))) {
        const top = type === 'hypopnea' ? height / 2 : 2
        context.fillStyle = colour(eventColour(type))
        context.fillRect(
          Math.round(x(start)),
          top,
          Math.max(1, Math.round(x(end) - x(start))),
          height - 2 - top,
        )
      }
    },
    [scored, heard, whole],
  )
  return scored.length + heard.length > 0 ? (
    <Strip name={scored.length > 0 ? 'Scored events' : 'Apneas heard'} height={14} paint={paint} />
  ) : null
}

function Loudness({ whole }: { whole: Interval }): JSX.Element {
  const { id, scale } = useNight((night) => night.study)
  const level = levelFor(whole, LOUDNESS_COLUMNS, 0)
  const tiles = useAnswer(
    useCallback(
      (): Promise<Columns[]> =>
        Promise.all(tilesOver(whole, level).map((tile) => ask('readTile', id, 'loudness', tile))),
      [id, whole, level],
    ),
  )
  const paint = useCallback(
    ({ context, colour, width, height }: Surface) => {
      const columnsPerPixel = duration(whole) / columnSeconds(level) / width
      context.fillStyle = colour('trace')
      context.globalAlpha = 0.7
      for (let x = 0; tiles && x < width; x++) {
        let loudestDb = -Infinity
        for (
          let column = Math.floor(x * columnsPerPixel);
          column < (x + 1) * columnsPerPixel;
          column++
        ) {
          loudestDb = Math.max(
            loudestDb,
            tiles[Math.floor(column / TILE_COLUMNS)]?.max[column % TILE_COLUMNS] || -Infinity,
          )
        }
        const bar = Math.round(
          (height - 2) *
            clamp((loudestDb - scale.floorDb) / (scale.loudDb + 3 - scale.floorDb), 0, 1),
        )
        context.fillRect(x, height - bar, 1, bar)
      }
    },
    [tiles, scale, whole, level],
  )
  return <Strip name="Loudness" height={24} paint={paint} />
}

/** Grey where there are episodes, and filled as far as they are labelled. */
function Labelled({ whole }: { whole: Interval }): JSX.Element {
  const decided = useNight((night) => night.decided)
  const episodes = useNight((night) => night.ledger.episodes)
  const paint = useCallback(
    ({ context, colour, width, height }: Surface) => {
      const bins = Math.ceil(width / 3)
      const [all, done] = [new Uint16Array(bins), new Uint16Array(bins)]
      for (const { id, start } of episodes) {
        const bin = Math.floor((start / whole.end) * bins)
        all[bin]++
        if (decided.has(id)) done[bin]++
      }
      const fillRuns = (heightOf: (bin: number) => number): void => {
        for (let from = 0, bin = 1; bin <= bins; bin++) {
          if (bin < bins && heightOf(bin) === heightOf(from)) continue
          context.fillRect(
            3 * from,
            height - 2,
            3 * (bin - from),
            -Math.ceil((height - 5) * heightOf(from)),
          )
          from = bin
        }
      }
      context.fillStyle = colour('line')
      fillRuns((bin) => Math.sign(all[bin]))
      context.fillStyle = colour('good')
      fillRuns((bin) => done[bin] / (all[bin] || 1))
    },
    [decided, episodes, whole],
  )
  return <Strip name="Labelled" height={13} paint={paint} />
}

function Window({ whole }: { whole: Interval }): JSX.Element {
  const range = useView((view) => view.range)
  const percent = scaleOf(whole, 100)
  return (
    <div
      className="overview-window"
      style={{ left: `${percent(range.start)}%`, width: `${percent(duration(range))}%` }}
    />
  )
}

/** A click goes there. A drag moves the window, or from outside it draws a new one. */
function onPress(press: PointerEvent): void {
  const { left, width } = press.currentTarget.getBoundingClientRect()
  const { range, nightSeconds } = view()
  const timeOf = (clientX: number): number => clamp((clientX - left) / width, 0, 1) * nightSeconds
  const from = timeOf(press.clientX)
  const grip = (4 * nightSeconds) / width
  const isOnWindow =
    duration(range) < nightSeconds &&
    contains({ start: range.start - grip, end: range.end + grip }, from)
  followPointer(press, {
    click: () => {
      goToTime(from)
      show(from - duration(range) / 2)
    },
    move: ({ clientX }) =>
      isOnWindow
        ? show(range.start + timeOf(clientX) - from)
        : show(Math.min(from, timeOf(clientX)), Math.abs(timeOf(clientX) - from)),
  })
}

export function Overview(): JSX.Element {
  const seconds = useNight((night) => night.study.duration)
  const clock = useNight((night) => night.clock)
  const whole = useMemo(() => ({ start: 0, end: seconds }), [seconds])
  return (
    <section className="overview" aria-label="The whole night">
      <div className="overview-plot" onPointerDown={onPress}>
        <div className="strip ruler">
          <Ruler clock={clock} range={whole} />
        </div>
        <Hypnogram whole={whole} />
        <Events whole={whole} />
        <Loudness whole={whole} />
        <Labelled whole={whole} />
        <Window whole={whole} />
      </div>
    </section>
  )
}
