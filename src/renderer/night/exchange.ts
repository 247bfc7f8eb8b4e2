// A night's work, out to files and back in.
import {
  EXPORT_FORMATS,
  describeLabelImport,
  describeMerge,
  type Axis,
  type ExportOptions,
} from '../../core/model/export'
import { counted } from '../../core/words'
import { ask, runJob } from '../shell/bridge'
import { fileName } from '../shell/fields'
import { complain, tell } from '../shell/messages'
import { saveAs } from '../shell/save-as'
import { loadSettings } from '../shell/settings'
import { refreshStudies } from '../studies/store'
import { reloadNight } from './open'
import { night } from './store'

export function saveNightAs(
  title: string,
  ending: string,
  write: (path: string, id: string) => Promise<string>,
): Promise<void> {
  const { id, patient } = night().study
  return saveAs(title, `${patient}-${ending}`, (path) => write(path, id))
}

export function exportLabels(options: ExportOptions): Promise<void> {
  return saveNightAs(
    'Export the labels',
    `labels.${EXPORT_FORMATS[options.format].extension}`,
    async (path, id) => {
      const { episodes, labelled } = await runJob('Exporting', 'exportLabels', path, id, options)
      return `${counted(episodes, 'episode')}, ${labelled.toLocaleString('en')} labelled,`
    },
  )
}

export function exportAudit(): Promise<void> {
  return saveNightAs('Export the audit trail', 'audit.csv', async (path, id) =>
    counted((await runJob('Exporting', 'exportAudit', path, id)).rows, 'row'),
  )
}

export function exportBundle(withSound: boolean): Promise<void> {
  return saveNightAs('Save a bundle', 'night.stertor', async (path, id) => {
    await runJob('Making the bundle', 'exportBundle', path, id, withSound)
    return 'the bundle'
  })
}

export async function mergeBundle(path: string): Promise<void> {
  const merged = await runJob(`Merging ${fileName(path)}`, 'mergeBundle', path)
  // A bundle brings its lab's own classes.
  await loadSettings()
  await Promise.all([refreshStudies(), reloadNight()])
  merged.warnings.forEach(complain)
  tell(describeMerge(merged))
}

export async function mergeBundles(): Promise<void> {
  for (const path of await ask('choosePaths', 'Choose bundles to merge', 'files'))
    await mergeBundle(path)
}

export async function importLabels(rater: string, axis: Axis): Promise<void> {
  const { id } = night().study
  for (const path of await ask('choosePaths', 'Choose a file of labels', 'file')) {
    const imported = await runJob('Importing labels', 'importLabels', id, path, { rater, axis })
    await reloadNight()
    tell(describeLabelImport(imported))
  }
}
