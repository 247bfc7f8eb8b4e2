import { create } from 'zustand'
import { clamp } from '../../core/dsp/statistics'
import { duration, type Interval } from '../../core/time/interval'

/** Some thirty samples. */
const MIN_SECONDS = 0.002
const FIRST_SECONDS = 60

/** What is brought into view lands here, with room before it for the apnea that it may end. */
const LANDING_SHARE = 0.45
const EDGE_SHARE = 0.06

/** The stretch of the audio axis that the Workbench shows. */
interface View {
  nightSeconds: number
  range: Interval
  cursor: number
  selection: Interval | null
  /** Set by a key, while the other end is still being looked for. */
  selectionStart: number | null
}

export const useView = create<View>(() => ({
  nightSeconds: 1,
  range: { start: 0, end: 1 },
  cursor: 0,
  selection: null,
  selectionStart: null,
}))

export const view = useView.getState

export function resetView(nightSeconds: number): void {
  useView.setState({ nightSeconds, cursor: 0, selection: null, selectionStart: null })
  show(0, FIRST_SECONDS)
}

function allowedSeconds(seconds: number): number {
  return clamp(seconds, MIN_SECONDS, Math.max(MIN_SECONDS, view().nightSeconds))
}

export function show(from: number, seconds = duration(view().range)): void {
  const length = allowedSeconds(seconds)
  const start = clamp(from, 0, Math.max(0, view().nightSeconds - length))
  useView.setState({ range: { start, end: start + length } })
}

export function panBy(share: number): void {
  const { range } = view()
  show(range.start + share * duration(range))
}

/** `about` keeps its place on the screen. Where it is out of view, the middle does. */
export function zoomTo(seconds: number, about = view().cursor): void {
  const { range } = view()
  const place = (about - range.start) / duration(range)
  const share = place >= 0 && place <= 1 ? place : 0.5
  show(range.start + share * (duration(range) - allowedSeconds(seconds)), seconds)
}

export function zoomBy(factor: number, about?: number): void {
  zoomTo(duration(view().range) * factor, about)
}

/** Turns the page only where it must: a picture that stands still is easier on the eye. */
export function reveal(interval: Interval): void {
  const { range } = view()
  const edge = EDGE_SHARE * duration(range)
  if (interval.start >= range.start + edge && interval.end <= range.end - edge) return
  const seconds = Math.max(duration(range), 1.25 * duration(interval))
  show(interval.start - LANDING_SHARE * (seconds - duration(interval)), seconds)
}

export function setCursor(time: number): void {
  useView.setState({ cursor: clamp(time, 0, view().nightSeconds) })
}

export function select(from: number, to: number): void {
  const [start, end] = [Math.min(from, to), Math.max(from, to)].map((time) =>
    clamp(time, 0, view().nightSeconds),
  )
  useView.setState({ selection: end > start ? { start, end } : null })
}

export function forgetSelection(): void {
  useView.setState({ selection: null, selectionStart: null })
}

/** Keeps a start that was set by a key. */
export function clearSelection(): void {
  useView.setState({ selection: null })
}
