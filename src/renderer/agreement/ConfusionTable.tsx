import type { JSX } from 'react'
import type { PairAgreement } from '../../core/agreement/agreement'
import { className } from '../../core/model/classes'
import { counted } from '../../core/words'
import { startRoute } from '../night/routes'
import { useSettings } from '../shell/settings'

export function ConfusionTable({
  classes,
  pair,
}: {
  classes: readonly string[]
  pair: PairAgreement
}): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const names = classes.map((id) => className(id, labClasses))
  const [first, second] = pair.raters
  return (
    <section className="card stack">
      <h2>Who said what</h2>
      <table className="confusion">
        <thead>
          <tr>
            <th>
              <span className="axis">{second} →</span>
              <span className="axis">{first} ↓</span>
            </th>
            {names.map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {pair.cells.map((row, i) => (
            <tr key={classes[i]}>
              <th scope="row">{names[i]}</th>
              {row.map((ids, j) => (
                <td key={classes[j]} className={i === j ? 'agreed' : 'disputed'}>
                  {ids.length === 0 ? (
                    <span className="muted">·</span>
                  ) : (
                    <button
                      aria-label={`${first}: ${names[i]}, ${second}: ${names[j]}, ${counted(ids.length, 'episode')}`}
                      onClick={() => startRoute('cell', `${names[i]} / ${names[j]}`, ids)}
                    >
                      {ids.length}
                    </button>
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <small>A cell opens its episodes in the Workbench.</small>
    </section>
  )
}
