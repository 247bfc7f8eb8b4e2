import type { PointerEvent, WheelEvent } from 'react'
import { duration } from '../../core/time/interval'
import { goToTime } from '../night/navigate'
import { clearSelection, panBy, select, show, view, zoomBy } from '../night/view'
import { followPointer } from '../shell/drag'

const ZOOM_PER_WHEEL_PIXEL = 0.0035

/** The audio time under a pointer, in an element that spans the view. */
export function timeUnder(element: Element, clientX: number): number {
  const { left, width } = element.getBoundingClientRect()
  const { range } = view()
  return range.start + ((clientX - left) / width) * duration(range)
}

export function dragToPan(press: PointerEvent): void {
  const { range } = view()
  const { currentTarget, clientX } = press
  const secondsPerPixel = duration(range) / currentTarget.clientWidth
  followPointer(press, {
    click: () => goToTime(timeUnder(currentTarget, clientX)),
    move: (event) => show(range.start - (event.clientX - clientX) * secondsPerPixel),
  })
}

/** A click sets the cursor, and a drag selects. With Ctrl a drag zooms in, and with the middle button it pans. */
export function pressOnTrack(press: PointerEvent): void {
  if (press.button === 1) return dragToPan(press)
  if (press.button !== 0) return
  const { currentTarget } = press
  const from = timeUnder(currentTarget, press.clientX)
  followPointer(press, {
    click: () => goToTime(from),
    move: ({ clientX }) => select(from, timeUnder(currentTarget, clientX)),
    drop: ({ ctrlKey, metaKey }) => {
      const { selection } = view()
      if (!selection || !(ctrlKey || metaKey)) return
      show(selection.start, duration(selection))
      clearSelection()
    },
  })
}

/** What a turn of the wheel asks for: a pan by a share of the width with Shift or sideways, else a zoom. */
export function wheelWish({
  deltaX,
  deltaY,
  shiftKey,
  currentTarget,
}: WheelEvent): { pan: number } | { zoom: number } {
  if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY))
    return { pan: (deltaX || deltaY) / currentTarget.clientWidth }
  return { zoom: Math.exp(deltaY * ZOOM_PER_WHEEL_PIXEL) }
}

export function turnWheel(event: WheelEvent): void {
  const wish = wheelWish(event)
  if ('pan' in wish) panBy(wish.pan)
  else zoomBy(wish.zoom, timeUnder(event.currentTarget, event.clientX))
}

/** As a ref. React's own wheel listeners are passive, and cannot stop the scrolling. */
export function keepFromScrolling(element: HTMLElement | null): void {
  if (element) element.onwheel = (event) => event.preventDefault()
}
