import type { ActionGroup } from '../shell/actions'

export const UPKEEP_ACTIONS: ActionGroup = { menu: 'File', title: 'Backups', actions: () => [] }
