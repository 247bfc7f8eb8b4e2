import type { JSX, ReactNode } from 'react'
import { describeAction, runAction } from './actions'
import { Icon, type IconName } from './Icon'

interface Props {
  action: string
  icon?: IconName
  className?: string
  pressed?: boolean
  disabled?: boolean
  showKey?: boolean
  /** Without any, the button is its icon alone. */
  children?: ReactNode
}

export function ActionButton({
  action,
  icon,
  className,
  pressed,
  disabled,
  showKey,
  children,
}: Props): JSX.Element {
  const { name, tip, key } = describeAction(action)
  return (
    <button
      className={className}
      title={tip}
      aria-label={children === undefined ? name : undefined}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={() => runAction(action)}
    >
      {icon && <Icon name={icon} />}
      {children}
      {showKey && <kbd aria-hidden>{key}</kbd>}
    </button>
  )
}
