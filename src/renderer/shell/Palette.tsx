import { useState, type JSX } from 'react'
import { fold } from '../../core/formats/fold'
import { availableActions, runAction } from './actions'
import { Dialog, closeDialog } from './Dialog'
import { showChord } from './keys'

export function Palette(): JSX.Element {
  const [search, setSearch] = useState('')
  const [index, setIndex] = useState(0)
  const words = fold(search).split(' ')
  const found = availableActions()
    .flatMap(({ actions }) => actions)
    .filter(({ id, name }) => id !== 'palette' && words.every((word) => fold(name).includes(word)))
  const chosen = found.at(index)

  return (
    <Dialog
      title="Commands"
      size="medium"
      submit={{ name: 'Run', disabled: !chosen, run: () => chosen && runAction(chosen.id) }}
    >
      <input
        data-first
        role="combobox"
        aria-label="Search the commands"
        aria-expanded
        aria-controls="commands"
        aria-activedescendant={chosen && `command-${index}`}
        placeholder="Type a few letters"
        value={search}
        onChange={(event) => {
          setSearch(event.target.value)
          setIndex(0)
        }}
        onKeyDown={(event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
          if (!step || found.length === 0) return
          event.preventDefault()
          setIndex((index + step + found.length) % found.length)
        }}
      />
      <ul id="commands" className="commands" role="listbox" aria-label="Commands" tabIndex={0}>
        {found.map(({ id, name, keys }, i) => (
          <li
            key={id}
            id={`command-${i}`}
            role="option"
            aria-selected={i === index}
            ref={i === index ? (item) => item?.scrollIntoView({ block: 'nearest' }) : undefined}
            onClick={() => {
              closeDialog()
              runAction(id)
            }}
          >
            {name}
            {keys && <kbd>{showChord(keys[0])}</kbd>}
          </li>
        ))}
      </ul>
    </Dialog>
  )
}
