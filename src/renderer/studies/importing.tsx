import { CancelledError } from '../../core/errors'
import type { NightChoices, NightPreview } from '../../core/model/import'
import { counted } from '../../core/words'
import { openNight, reloadNight } from '../night/open'
import { nightIfOpen } from '../night/store'
import { ask, runJob } from '../shell/bridge'
import { isDialogOpen, openDialog } from '../shell/Dialog'
import { fileName } from '../shell/fields'
import { complain, tell } from '../shell/messages'
import { useSection } from '../shell/sections'
import { changeSettings, useSettings } from '../shell/settings'
import { ImportDialog } from './ImportDialog'
import { refreshStudies } from './store'

export interface PlannedNight {
  preview: NightPreview
  choices: NightChoices
}

function pathsOf({ preview }: PlannedNight): string[] {
  return preview.files.map(({ path }) => path)
}

function remember(nights: readonly PlannedNight[]): void {
  for (const { choices } of nights) {
    const { names, layouts } = useSettings.getState()
    changeSettings({
      names: { ...names, ...choices.names },
      layouts: { ...layouts, ...choices.layouts },
    })
  }
}

/** Never takes the doctor away from something else that they have begun meanwhile. */
async function arrive({ study, isNew }: { study: string; isNew: boolean }): Promise<void> {
  await refreshStudies()
  if (!isNew) tell('The library already had this night, with its labels.')
  if (nightIfOpen()?.study.id === study) await reloadNight()
  else if (!nightIfOpen() && !isDialogOpen() && useSection.getState().section === 'studies')
    await openNight(study)
  else if (isNew) tell('The night is imported, and waits under Studies.')
}

async function importNights(nights: readonly PlannedNight[]): Promise<void> {
  remember(nights)
  let imported = 0
  for (const [i, night] of nights.entries()) {
    const paths = pathsOf(night)
    const title = `Importing ${fileName(paths[0])}${nights.length > 1 ? ` (${i + 1} of ${nights.length})` : ''}`
    try {
      const result = await runJob(title, 'importNight', paths, night.choices)
      imported++
      await (nights.length === 1 ? arrive(result) : refreshStudies())
    } catch (error) {
      if (error instanceof CancelledError && imported > 0) break
      if (error instanceof CancelledError) throw error
      complain(error)
    }
  }
  if (nights.length > 1) tell(`Imported ${imported} of ${counted(nights.length, 'night')}.`)
}

/** Shows what the files are and what would be done, before anything is. */
export async function proposeImport(paths: string[]): Promise<void> {
  if (paths.length === 0) return
  const plan = await runJob('Reading the files', 'planImport', paths)
  openDialog(<ImportDialog plan={plan} studyId={null} onImport={importNights} />)
}

export async function proposeAttaching(studyId: string, paths: string[]): Promise<void> {
  if (paths.length === 0) return
  const preview = await runJob('Reading the files', 'previewNight', paths, {}, studyId)
  const attach = async ([night]: readonly PlannedNight[]): Promise<void> => {
    remember([night])
    await runJob('Adding to the night', 'attachFiles', studyId, pathsOf(night), night.choices)
    await reloadNight()
  }
  openDialog(
    <ImportDialog plan={{ nights: [preview], skipped: [] }} studyId={studyId} onImport={attach} />,
  )
}

export async function chooseAndImport(what: 'files' | 'folder'): Promise<void> {
  const title =
    what === 'files' ? 'Choose a night’s video, EDF and scoring' : 'Choose a folder of nights'
  await proposeImport(await ask('choosePaths', title, what))
}

export async function importDemo(): Promise<void> {
  await arrive(await runJob('Demo night', 'importDemo'))
}
