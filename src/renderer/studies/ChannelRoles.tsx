import type { JSX } from 'react'
import type { NightChoices } from '../../core/model/import'
import { CHANNEL_ROLES, ROLE_NAMES, type Channel, type ChannelRole } from '../../core/model/psg'
import { Select } from '../shell/fields'

type Roles = NonNullable<NightChoices['roles']>

const OPTIONS: [ChannelRole | null, string][] = [
  [null, 'Not used'],
  ...CHANNEL_ROLES.map((role): [ChannelRole, string] => [role, ROLE_NAMES[role]]),
]

interface Props {
  channels: readonly Channel[]
  /** The user's changes so far. */
  roles: Roles
  onChange(roles: Roles): void
}

export function ChannelRoles(props: Props): JSX.Element {
  const { channels, roles } = props
  return (
    <div className="mapping">
      {channels.map(({ label, rateHz, role }, index) => (
        <Select
          key={index}
          label={`${label}, ${+rateHz.toFixed(2)} Hz`}
          value={Object.hasOwn(roles, label) ? roles[label] : role}
          options={OPTIONS}
          onChange={(chosen) => props.onChange({ ...roles, [label]: chosen })}
        />
      ))}
    </div>
  )
}
