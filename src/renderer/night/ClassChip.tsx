import type { CSSProperties, JSX } from 'react'
import { allClasses, className, type ClassDefinition } from '../../core/model/classes'
import { useSettings } from '../shell/settings'
import { classColour } from '../shell/theme'

/** 1 to 9 and 0, and then the digits again with Alt. */
export function classKey(id: string, labClasses: readonly ClassDefinition[]): string | null {
  const index = allClasses(labClasses).findIndex((known) => known.id === id)
  if (index === -1 || index >= 20) return null
  return `${index >= 10 ? 'Alt+' : ''}${(index + 1) % 10}`
}

export function classStyle(id: string): CSSProperties {
  return { '--class': `var(--${classColour(id)})` } as CSSProperties
}

/** A label is filled. A proposal is only outlined, here as on the tracks. */
export function ClassChip({
  id,
  isProposal,
  unsure,
}: {
  id: string
  isProposal?: boolean
  unsure?: boolean
}): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  return (
    <span className={isProposal ? 'chip proposal' : 'chip'} style={classStyle(id)}>
      {className(id, labClasses)}
      {unsure && ' ?'}
    </span>
  )
}
