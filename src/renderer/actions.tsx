// The one registry of actions. Groups stand in the order of the menus.
import { THEMES } from '../core/model/settings'
import { AGREEMENT_ACTIONS } from './agreement/AgreementScreen'
import { DETAILS_ACTIONS } from './details/actions'
import { SECTION_ACTIONS } from './LibraryBar'
import {
  CLASS_ACTIONS,
  LABEL_ACTIONS,
  LISTEN_ACTIONS,
  NIGHT_FILE_ACTIONS,
  SCREEN_ACTIONS,
  UNDO_ACTIONS,
} from './night/actions'
import { ClassesDialog } from './night/ClassesDialog'
import { mergeBundles } from './night/exchange'
import { RaterDialog } from './night/RaterDialog'
import { MODEL_ACTIONS, MODEL_FILE_ACTIONS } from './models/actions'
import { REPORT_ACTIONS } from './report/ReportScreen'
import { SHEET_ACTIONS } from './sheet/actions'
import type { ActionGroup } from './shell/actions'
import { openDialog } from './shell/Dialog'
import { HelpSheet } from './shell/HelpSheet'
import { Palette } from './shell/Palette'
import { changeSettings } from './shell/settings'
import { chooseAndImport, importDemo } from './studies/importing'
import { SYNC_EDIT_ACTIONS, SYNC_VIEW_ACTIONS } from './sync/actions'
import { UPKEEP_ACTIONS } from './upkeep/actions'
import { GO_ACTIONS, RESHAPE_ACTIONS, ZOOM_ACTIONS } from './workbench/actions'

const LIBRARY_ACTIONS: ActionGroup = {
  menu: 'File',
  title: 'Library',
  actions: () => [
    {
      id: 'import-files',
      name: 'Import files…',
      keys: ['Mod+O'],
      run: () => chooseAndImport('files'),
    },
    {
      id: 'import-folder',
      name: 'Import a folder…',
      keys: ['Mod+Shift+O'],
      run: () => chooseAndImport('folder'),
    },
    { id: 'merge', name: 'Merge a bundle…', run: mergeBundles },
    { id: 'demo', name: 'Open the demo night', run: importDemo },
  ],
}

const LAB_ACTIONS: ActionGroup = {
  menu: 'Edit',
  title: 'Lab',
  actions: () => [
    {
      id: 'rater',
      name: 'Rater and blind mode…',
      keys: ['Mod+U'],
      run: () => openDialog(<RaterDialog />),
    },
    { id: 'classes', name: 'Classes…', run: () => openDialog(<ClassesDialog />) },
  ],
}

const THEME_ACTIONS: ActionGroup = {
  menu: 'View',
  title: 'Theme',
  actions: () =>
    THEMES.map((theme) => ({
      id: `theme:${theme}`,
      name: `Theme: ${theme}`,
      run: () => changeSettings({ theme }),
    })),
}

const HELP_ACTIONS: ActionGroup = {
  menu: 'Help',
  title: 'Help',
  actions: () => [
    {
      id: 'help',
      name: 'Keys on this screen',
      keys: ['F1', '?'],
      run: () => openDialog(<HelpSheet />),
    },
    {
      id: 'palette',
      name: 'Find a command…',
      keys: ['Mod+K', 'Mod+Shift+P'],
      run: () => openDialog(<Palette />),
    },
  ],
}

export const ACTIONS: ActionGroup[] = [
  LIBRARY_ACTIONS,
  NIGHT_FILE_ACTIONS,
  DETAILS_ACTIONS,
  REPORT_ACTIONS,
  MODEL_FILE_ACTIONS,
  UPKEEP_ACTIONS,
  UNDO_ACTIONS,
  RESHAPE_ACTIONS,
  SYNC_EDIT_ACTIONS,
  LAB_ACTIONS,
  CLASS_ACTIONS,
  LABEL_ACTIONS,
  AGREEMENT_ACTIONS,
  MODEL_ACTIONS,
  GO_ACTIONS,
  SHEET_ACTIONS,
  LISTEN_ACTIONS,
  SECTION_ACTIONS,
  SCREEN_ACTIONS,
  ZOOM_ACTIONS,
  SYNC_VIEW_ACTIONS,
  THEME_ACTIONS,
  HELP_ACTIONS,
]
