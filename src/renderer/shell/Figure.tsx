import type { JSX, ReactNode } from 'react'

/** One headline number, with its interval beside it and its basis below. */
export function Figure({
  name,
  value,
  beside,
  children,
}: {
  name: string
  value: string
  beside?: string
  children: ReactNode
}): JSX.Element {
  return (
    <section className="card" aria-label={name}>
      <h3>{name}</h3>
      <p className="figure">
        <strong>{value}</strong> <span className="muted">{beside}</span>
      </p>
      <small>{children}</small>
    </section>
  )
}
