import type { PointerEvent as ReactPointerEvent } from 'react'

/** A hand that moves less than this meant to click. */
const CLICK_PIXELS = 4

interface Gesture {
  click?(): void
  move?(event: PointerEvent): void
  drop?(event: PointerEvent): void
}

/** Follows the pointer from a press until it is let go. */
export function followPointer(press: ReactPointerEvent, gesture: Gesture): void {
  const following = new AbortController()
  let hasMoved = false
  const onMove = (event: PointerEvent): void => {
    hasMoved ||=
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= CLICK_PIXELS
    if (hasMoved) gesture.move?.(event)
  }
  const onEnd = (event: PointerEvent): void => {
    following.abort()
    if (hasMoved) gesture.drop?.(event)
    else gesture.click?.()
  }
  press.currentTarget.setPointerCapture(press.pointerId)
  window.addEventListener('pointermove', onMove, following)
  window.addEventListener('pointerup', onEnd, following)
  window.addEventListener('pointercancel', onEnd, following)
}
