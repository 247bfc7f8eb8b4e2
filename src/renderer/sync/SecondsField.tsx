import { useState, type JSX } from 'react'

interface Props {
  label: string
  value: number | null
  onChange: (seconds: number) => void
}

/** Takes a decimal point or comma, and reports on Enter or on being left. */
export function SecondsField({ label, value, onChange }: Props): JSX.Element {
  const [typed, setTyped] = useState<string | null>(null)
  const seconds = typed?.trim() ? Number(typed.replace(',', '.').replace('−', '-')) : NaN
  const finish = (): void => {
    if (Number.isFinite(seconds)) onChange(seconds)
    setTyped(null)
  }
  return (
    <label className="row seconds">
      {label}
      <input
        inputMode="decimal"
        value={typed ?? value?.toFixed(2) ?? ''}
        aria-invalid={typed !== null && !Number.isFinite(seconds)}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={finish}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      />
      s
    </label>
  )
}
