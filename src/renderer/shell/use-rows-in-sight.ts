import { useLayoutEffect, useState, type RefObject } from 'react'

/** Drawn beyond each edge, so that Tab always finds a next row, and scrolls to it. */
const SPARE_ROWS = 3

export interface RowsInSight {
  first: number
  /** Excluded. */
  end: number
  /** The room that the other rows would take. */
  abovePx: number
  belowPx: number
}

function scrollerOf(element: HTMLElement): HTMLElement {
  const { parentElement: parent } = element
  if (!parent) return element
  return getComputedStyle(parent).overflowY === 'auto' ? parent : scrollerOf(parent)
}

/** Which of a list's rows to draw. All have one height, and `list` lies in something that scrolls. */
export function useRowsInSight(
  list: RefObject<HTMLElement | null>,
  count: number,
  rowPx: number,
): RowsInSight {
  const [top, setTop] = useState(0)
  const [span, setSpan] = useState(Math.ceil(innerHeight / rowPx))
  useLayoutEffect(() => {
    const element = list.current
    if (!element) return
    const scroller = scrollerOf(element)
    const look = (): void => {
      const sight = scroller.getBoundingClientRect()
      setTop(Math.max(0, Math.floor((sight.top - element.getBoundingClientRect().top) / rowPx)))
      setSpan(Math.ceil(innerHeight / rowPx))
    }
    scroller.addEventListener('scroll', look)
    window.addEventListener('resize', look)
    return () => {
      scroller.removeEventListener('scroll', look)
      window.removeEventListener('resize', look)
    }
  }, [list, rowPx])
  const end = Math.min(count, top + span + SPARE_ROWS)
  const first = Math.max(0, Math.min(top, count - span) - SPARE_ROWS)
  return { first, end, abovePx: first * rowPx, belowPx: (count - end) * rowPx }
}
