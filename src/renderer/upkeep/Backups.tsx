import type { JSX } from 'react'

export function Backups(): JSX.Element | null {
  return null
}
