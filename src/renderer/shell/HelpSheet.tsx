import type { JSX } from 'react'
import { availableActions } from './actions'
import { Dialog } from './Dialog'
import { showChord } from './keys'

export function HelpSheet(): JSX.Element {
  const groups = availableActions()
    .map(({ title, actions }) => ({
      title,
      actions: actions.filter(({ keys, isVariant }) => keys && !isVariant),
    }))
    .filter(({ actions }) => actions.length > 0)
  const hints = availableActions().flatMap(({ hint }) => hint ?? [])
  return (
    <Dialog title="Keys on this screen" size="wide">
      <div className="help-sheet">
        {groups.map(({ title, actions }) => (
          <section key={title}>
            <h3>{title}</h3>
            <dl>
              {actions.map(({ id, name, keys = [] }) => (
                <div key={id}>
                  <dt>{name.replace(/…$/, '')}</dt>
                  <dd>
                    <kbd>{showChord(keys[0])}</kbd>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <p className="muted">
        {[...hints, 'Stertor is a research tool, and gives no diagnosis.'].join(' ')}
      </p>
    </Dialog>
  )
}
