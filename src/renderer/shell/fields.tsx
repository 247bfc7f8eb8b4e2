import type { JSX, ReactNode } from 'react'
import { Icon } from './Icon'

interface SelectProps<Value> {
  label: string
  /** Shows the label only to a screen reader. */
  bare?: boolean
  value: Value
  /** Each with its name, and for `Choices` a hint. */
  options: readonly (readonly [Value, string, string?])[]
  onChange(value: NoInfer<Value>): void
}

export function Select<Value>(props: SelectProps<Value>): JSX.Element {
  const { label, bare, value, options } = props
  const select = (
    <select
      aria-label={label}
      value={options.findIndex(([option]) => option === value)}
      onChange={({ target }) => props.onChange(options[Number(target.value)][0])}
    >
      {options.map(([, name], index) => (
        <option key={index} value={index}>
          {name}
        </option>
      ))}
    </select>
  )
  if (bare) return select
  return (
    <label className="field">
      <span>{label}</span>
      {select}
    </label>
  )
}

interface TextProps {
  label: string
  value: string
  placeholder?: string
  maxLength?: number
  /** Takes the focus when its dialog opens. */
  first?: boolean
  onChange(value: string): void
}

export function TextField(props: TextProps): JSX.Element {
  const { label, value, placeholder, maxLength, first } = props
  return (
    <label className="field">
      <span>{label}</span>
      <input
        data-first={first}
        value={value}
        placeholder={placeholder}
        maxLength={maxLength}
        onChange={(event) => props.onChange(event.target.value)}
      />
    </label>
  )
}

export function Choices<Value extends string>(props: SelectProps<Value>): JSX.Element {
  return (
    <fieldset className="choices">
      <legend>{props.label}</legend>
      {props.options.map(([value, name, hint]) => (
        <label key={value}>
          <input
            type="radio"
            name={props.label}
            checked={value === props.value}
            onChange={() => props.onChange(value)}
          />
          <span>
            {name}
            {hint && <small>{hint}</small>}
          </span>
        </label>
      ))}
    </fieldset>
  )
}

export function Checkbox({
  label,
  checked,
  onChange,
}: {
  label: string
  checked: boolean
  onChange: (checked: boolean) => void
}): JSX.Element {
  return (
    <label className="row">
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {label}
    </label>
  )
}

/** A whole number from `least` up, or nothing. */
export function CountField(props: {
  label: string
  value: number | null
  least: number
  placeholder?: string
  onChange: (value: number | null) => void
}): JSX.Element {
  const read = (text: string): number | null =>
    /^\d{1,9}$/.test(text) ? Math.max(props.least, Number(text)) : null
  return (
    <TextField
      label={props.label}
      placeholder={props.placeholder}
      value={String(props.value ?? '')}
      onChange={(text) => props.onChange(read(text.replace(/\D/g, '').slice(0, 9)))}
    />
  )
}

export function Warnings({ warnings }: { warnings: readonly string[] }): JSX.Element {
  return (
    <>
      {warnings.map((warning) => (
        <Notice key={warning}>
          <p>{warning}</p>
        </Notice>
      ))}
    </>
  )
}

export function Notice({
  tone = 'warning',
  children,
}: {
  tone?: 'warning' | 'fault'
  children: ReactNode
}): JSX.Element {
  return (
    <div className={`notice ${tone}`}>
      <Icon name="warning" />
      {children}
    </div>
  )
}

export function SyntheticBadge(): JSX.Element {
  return (
    <span className="badge synthetic" title="Made by a program. No patient made these sounds.">
      Synthetic
    </span>
  )
}

export function fileName(path: string): string {
  return path.slice(path.search(/[^\\/]*$/))
}

/** Of a real moment, and so in the workstation's own zone. */
export function formatDay(utcMs: number): string {
  return new Date(utcMs).toLocaleDateString('en-GB', {
    day: 'numeric',
    month: 'long',
    year: 'numeric',
  })
}
