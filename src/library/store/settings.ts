import type { ScoringChoices } from '../../core/formats/scoring/scoring'
import { DEFAULT_SETTINGS, type Settings } from '../../core/model/settings'
import type { Library } from './library'

export function readSettings({ db }: Library): Settings {
  const rows = db.prepare('SELECT name, value FROM settings').raw().all() as [string, string][]
  const stored = rows.map(([name, value]): [string, unknown] => [name, JSON.parse(value)])
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(stored) }
}

export function writeSettings(library: Library, settings: Partial<Settings>): void {
  const put = library.db.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)')
  library.write(() => {
    for (const [name, value] of Object.entries(settings)) put.run(name, JSON.stringify(value))
  })
}

/** Adds the names and table layouts that the lab has settled before. */
export function withRememberedChoices<T extends ScoringChoices>(library: Library, choices: T): T {
  const { names, layouts } = readSettings(library)
  return {
    ...choices,
    names: { ...names, ...choices.names },
    layouts: { ...layouts, ...choices.layouts },
  }
}
