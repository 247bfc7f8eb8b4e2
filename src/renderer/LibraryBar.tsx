import type { JSX } from 'react'
import { RaterButton } from './night/RaterDialog'
import { nightIfOpen } from './night/store'
import { ActionButton } from './shell/ActionButton'
import type { ActionGroup } from './shell/actions'
import { Icon } from './shell/Icon'
import { SECTION_NAMES, sectionsFor, useSection, useShownSection } from './shell/sections'
import { useSettings } from './shell/settings'

export const SECTION_ACTIONS: ActionGroup = {
  menu: 'View',
  title: 'The library’s screens',
  when: () => nightIfOpen() === null,
  actions: () =>
    sectionsFor(useSettings.getState().blindness).map((section, i) => ({
      id: `section:${section}`,
      name: SECTION_NAMES[section],
      keys: [`Mod+${i + 1}`],
      run: () => useSection.setState({ section }),
    })),
}

export function LibraryBar(): JSX.Element {
  const shown = useShownSection()
  const blindness = useSettings((settings) => settings.blindness)
  return (
    <header className="top-bar">
      <span className="logo">
        <Icon name="wave" />
      </span>
      <h1>Stertor</h1>
      <nav aria-label="Screens">
        {sectionsFor(blindness).map((section) => (
          <ActionButton key={section} action={`section:${section}`} pressed={section === shown}>
            {SECTION_NAMES[section]}
          </ActionButton>
        ))}
      </nav>
      <span className="spacer" />
      <RaterButton />
      <ActionButton action="help" icon="help" className="quiet" />
    </header>
  )
}
