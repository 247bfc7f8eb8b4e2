// Fetches or compiles what npm could not bring. This folder holds all the code that uses the network.
import { findElectron, versionsOfElectron, type FoundElectron } from '../library/runtime/electron'
import { needsCompiledSqlite } from '../library/runtime/sqlite'
import { downloadElectron, fallbackElectron } from './electron'
import { prepareFfmpeg } from './ffmpeg'
import { ensureCompiledSqlite, needsOfCompiledSqlite } from './sqlite'
import { ELECTRON_LIBRARIES, UNZIP, ensureSystemPackages, type Need } from './system-packages'

export function setUpCommandLine(furtherNeeds: Need[] = []): void {
  const compile = needsCompiledSqlite(process.versions)
  // Gathered first, so that someone who is not root is asked for one command and no more.
  const needs = [...prepareFfmpeg(), ...(compile ? needsOfCompiledSqlite() : []), ...furtherNeeds]
  ensureSystemPackages([...new Set(needs)])
  if (compile) ensureCompiledSqlite()
}

export async function setUpApp(furtherNeeds: Need[] = []): Promise<FoundElectron> {
  const found = findElectron() ?? downloadElectron()
  setUpCommandLine([
    ...ELECTRON_LIBRARIES,
    ...(found ? [] : [...UNZIP, ...needsOfCompiledSqlite()]),
    ...furtherNeeds,
  ])
  const electron = found && found.origin !== 'fallback' ? found : await fallbackElectron()
  if (needsCompiledSqlite(versionsOfElectron(electron.path))) ensureCompiledSqlite()
  return electron
}
