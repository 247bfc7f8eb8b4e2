import { useCallback, useMemo, useState, type JSX, type PointerEvent } from 'react'
import { quantile } from '../../core/dsp/statistics'
import { SOUND_CLASS_IDS, className } from '../../core/model/classes'
import type { Method } from '../../core/models/settings'
import { inClassOrder } from '../../core/sets/counts'
import type { ProjectedMember, SetProjection } from '../../core/sets/trained'
import { METHOD_OPTIONS } from '../models/store'
import { runJob } from '../shell/bridge'
import { followPointer } from '../shell/drag'
import { Select } from '../shell/fields'
import { attempt } from '../shell/messages'
import { useSettings } from '../shell/settings'
import { classColour } from '../shell/theme'
import { Canvas, type Surface } from '../timeline/Canvas'
import { openMembers, playMember } from './members'
import { useSets } from './store'

type Colouring = 'class' | 'cluster' | 'patient'

/** As shares of the plot's width and height. */
type Spot = [x: number, y: number]

/** Each group has a shape too, so that colour is not its only mark. */
const SHAPES = [
  'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  'M0-4 4 3h-8z',
  'M-3-3h6v6h-6z',
  'M0-4 4 0 0 4-4 0z',
  'M0 4 4-3h-8z',
]
const REACH_PIXELS = 10
const MAX_LEGEND = 24

interface Group {
  name: string
  colour: string
  shape: string
  points: ProjectedMember[]
}

function isInside([x, y]: Spot, lasso: readonly Spot[]): boolean {
  const crossings = lasso.filter(([x1, y1], i) => {
    const [x2, y2] = lasso[(i + 1) % lasso.length]
    return y1 > y !== y2 > y && x < x1 + ((y - y1) / (y2 - y1)) * (x2 - x1)
  })
  return crossings.length % 2 === 1
}

/** A few far points lie on the edge, so that they do not squeeze the rest. */
function placer(
  points: readonly ProjectedMember[],
  components: [number, number],
): (point: ProjectedMember) => Spot {
  const [x, y] = components.map((k) => {
    const values = points.map((point) => point.components[k] ?? 0)
    const [low, high] = [quantile(values, 0.002), quantile(values, 0.998)]
    return (point: ProjectedMember) =>
      0.03 + 0.94 * Math.min(1, Math.max(0, ((point.components[k] ?? 0) - low) / (high - low || 1)))
  })
  return (point) => [x(point), 1 - y(point)]
}

function Scatter({
  setId,
  projection: { points, explained },
}: {
  setId: string
  projection: SetProjection
}): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const [colouring, setColouring] = useState<Colouring>('class')
  const [components, setComponents] = useState<[number, number]>([0, 1])
  const [lasso, setLasso] = useState<Spot[]>([])
  const [picked, setPicked] = useState<ProjectedMember | null>(null)
  const place = useMemo(() => placer(points, components), [points, components])
  const groups = useMemo(() => {
    const keyOf = (point: ProjectedMember): string =>
      colouring === 'cluster' ? `Cluster ${point.cluster + 1}` : point[colouring]
    const keys = [...new Set(points.map(keyOf))].sort(inClassOrder)
    const hasOwnColours =
      colouring === 'class' && keys.every((key) => classColour(key) !== 'class-lab')
    return keys.map((key, i): Group => ({
      name: colouring === 'class' ? className(key, labClasses) : key,
      colour: classColour(hasOwnColours ? key : SOUND_CLASS_IDS[i % SOUND_CLASS_IDS.length]),
      shape: SHAPES[i % SHAPES.length],
      points: points.filter((point) => keyOf(point) === key),
    }))
  }, [points, colouring, labClasses])

  const paint = useCallback(
    ({ context, colour, width, height }: Surface) => {
      context.globalAlpha = 0.75
      // The largest first, so that it hides no rare class.
      for (const group of groups.toSorted((a, b) => b.points.length - a.points.length)) {
        const shape = new Path2D(group.shape)
        context.fillStyle = colour(group.colour)
        for (const [x, y] of group.points.map(place)) {
          context.translate(x * width, y * height)
          context.fill(shape)
          context.translate(-x * width, -y * height)
        }
      }
    },
    [groups, place],
  )

  const onPress = (press: PointerEvent): void => {
    const { left, top, width, height } = press.currentTarget.getBoundingClientRect()
    const spotOf = ({ clientX, clientY }: { clientX: number; clientY: number }): Spot => [
      (clientX - left) / width,
      (clientY - top) / height,
    ]
    const path = [spotOf(press)]
    const pixelsTo = (point: ProjectedMember): number =>
      Math.hypot((place(point)[0] - path[0][0]) * width, (place(point)[1] - path[0][1]) * height)
    followPointer(press, {
      click: () => {
        const nearest = points.reduce((best, point) =>
          pixelsTo(point) < pixelsTo(best) ? point : best,
        )
        if (pixelsTo(nearest) > REACH_PIXELS) return setPicked(null)
        setPicked(nearest)
        attempt(playMember(setId, nearest.id))
      },
      move: (event) => {
        path.push(spotOf(event))
        setLasso([...path])
      },
      drop: () => {
        setLasso([])
        attempt(
          openMembers(
            setId,
            'In the lasso',
            points.filter((point) => isInside(place(point), path)),
          ),
        )
      },
    })
  }

  const options = explained.map(
    (share, k) => [k, `Component ${k + 1}, ${Math.round(100 * share)}%`] as const,
  )
  return (
    <div className="explore">
      <div className="scatter" onPointerDown={onPress}>
        <Canvas paint={paint} label="The episodes on two principal components" />
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden>
          <polygon points={lasso.join(' ')} />
        </svg>
        {picked && (
          <i
            className="picked"
            style={{ left: `${100 * place(picked)[0]}%`, top: `${100 * place(picked)[1]}%` }}
          />
        )}
      </div>
      <div className="stack">
        <Select<Colouring>
          label="Colour by"
          value={colouring}
          options={[
            ['class', 'Class'],
            ['cluster', 'Cluster'],
            ['patient', 'Patient'],
          ]}
          onChange={setColouring}
        />
        <Select
          label="Across"
          value={components[0]}
          options={options}
          onChange={(k) => setComponents([k, components[1]])}
        />
        <Select
          label="Up"
          value={components[1]}
          options={options}
          onChange={(k) => setComponents([components[0], k])}
        />
        <div className="key" role="group" aria-label="Open a group">
          {groups.slice(0, MAX_LEGEND).map(({ name, colour, shape, points: members }) => (
            <button
              key={name}
              className="quiet"
              onClick={() => attempt(openMembers(setId, name, members))}
            >
              <svg viewBox="-5 -5 10 10" aria-hidden style={{ fill: `var(--${colour})` }}>
                <path d={shape} />
              </svg>
              <span className="clipped spacer">{name}</span>
              <small className="number">{members.length}</small>
            </button>
          ))}
        </div>
      </div>
      <small aria-live="polite">
        {picked
          ? `${className(picked.class, labClasses)}, of ${picked.patient}, in cluster ${picked.cluster + 1}.`
          : 'A click plays an episode. A lasso opens those inside it in the Workbench.'}
      </small>
    </div>
  )
}

export function Explore({ setId }: { setId: string }): JSX.Element {
  const projection = useSets(({ explored }) =>
    explored?.setId === setId ? explored.projection : null,
  )
  const [method, setMethod] = useState<Method>('default')
  const explore = async (): Promise<void> =>
    useSets.setState({
      explored: {
        setId,
        projection: await runJob('Exploring the set', 'exploreSet', setId, { method, seed: 1 }),
      },
    })
  return (
    <section className="card stack" aria-label="Explore">
      <div className="row">
        <h2>Explore</h2>
        <small className="spacer">
          The episodes on their principal components, with k-means clusters.
        </small>
        <Select
          bare
          label="Features"
          value={method}
          options={METHOD_OPTIONS}
          onChange={setMethod}
        />
        <button onClick={() => attempt(explore())}>Plot</button>
      </div>
      {projection && <Scatter setId={setId} projection={projection} />}
    </section>
  )
}
