import type { JSX } from 'react'

/** Strokes on a grid of 16. */
const PATHS = {
  back: 'M10 3 5 8l5 5',
  forward: 'm6 3 5 5-5 5',
  up: 'm3 10 5-5 5 5',
  down: 'm3 6 5 5 5-5',
  close: 'm4 4 8 8m0-8-8 8',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  warning: 'M8 2 1.5 13.5h13zM8 6.5v3m0 2v.1',
  play: 'M4.5 2.5v11L13 8z',
  stop: 'M4 4h8v8H4z',
  undo: 'M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7',
  redo: 'm10 3 3 3-3 3m3-3H6.5a3.5 3.5 0 0 0 0 7H9',
  user: 'M8 8a2.5 2.5 0 1 0 0-5 2.5 2.5 0 0 0 0 5m-5 5.5a5 3.5 0 0 1 10 0',
  help: 'M5.5 6a2.5 2.5 0 1 1 3.7 2.2C8.4 8.6 8 9.1 8 10m0 2.7v.1',
  tracks: 'M2 4h12M2 8h12M2 12h12',
  drop: 'M8 2v8M5 7l3 3 3-3M2.5 10.5v3h11v-3',
  wave: 'M2 7v2m3-4.5v7M8 2v12m3-9v6m3-4v2',
}

export type IconName = keyof typeof PATHS

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  )
}
