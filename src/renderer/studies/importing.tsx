import type { NightToImport } from '../../core/archive/queue'
import { mergeBundle } from '../night/exchange'
import { openNight, reloadNight } from '../night/open'
import { nightIfOpen } from '../night/store'
import { ask, runJob } from '../shell/bridge'
import { isDialogOpen, openDialog } from '../shell/Dialog'
import { fileName } from '../shell/fields'
import { tell } from '../shell/messages'
import { useSection } from '../shell/sections'
import { changeSettings, useSettings } from '../shell/settings'
import { BundlesDialog } from './BundlesDialog'
import { ImportDialog } from './ImportDialog'
import { addToQueue } from './queue'
import { refreshStudies } from './store'

function remember(nights: readonly NightToImport[]): void {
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

async function enqueue(given: string[], nights: NightToImport[]): Promise<void> {
  await addToQueue(given, nights)
  if (nightIfOpen() || useSection.getState().section !== 'studies')
    tell('The nights are being imported. Studies shows how far it is.')
}

/** One night is opened when it is there. More go through the queue, and so do their damaged files. */
async function importNights(
  given: string[],
  nights: readonly NightToImport[],
  damaged: readonly string[],
): Promise<void> {
  remember(nights)
  if (nights.length > 1)
    return enqueue(given, [...nights, ...damaged.map((path) => ({ paths: [path], choices: {} }))])
  const [{ paths, choices }] = nights
  await arrive(await runJob(`Importing ${fileName(paths[0])}`, 'importNight', paths, choices))
}

function importBundles(given: string[], bundles: readonly string[]): Promise<void> {
  if (bundles.length === 1) return mergeBundle(bundles[0])
  return enqueue(
    given,
    bundles.map((path) => ({ paths: [path], choices: {} })),
  )
}

/** Shows what the files are and what would be done, before anything is. */
export async function proposeImport(given: string[]): Promise<void> {
  if (given.length === 0) return
  const plan = await runJob('Reading the files', 'planImport', given)
  openDialog(
    plan.bundles.length > 0 ? (
      <BundlesDialog plan={plan} onImport={() => importBundles(given, plan.bundles)} />
    ) : (
      <ImportDialog
        given={given}
        plan={plan}
        studyId={null}
        onImport={(nights, damaged) => importNights(given, nights, damaged)}
      />
    ),
  )
}

export async function proposeAttaching(studyId: string, paths: string[]): Promise<void> {
  if (paths.length === 0) return
  const preview = await runJob('Reading the files', 'previewNight', paths, {}, studyId)
  const attach = async ([night]: readonly NightToImport[]): Promise<void> => {
    remember([night])
    await runJob('Adding to the night', 'attachFiles', studyId, night.paths, night.choices)
    await reloadNight()
  }
  openDialog(
    <ImportDialog
      given={paths}
      plan={{ nights: [preview], further: [], bundles: [], skipped: [] }}
      studyId={studyId}
      onImport={attach}
    />,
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
