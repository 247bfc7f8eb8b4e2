// Keeps an eye on the library: for others' work in it, for a backup that is due, and for damage.
import { CancelledError } from '../../core/errors'
import { DAMAGED_DATABASE } from '../../core/model/upkeep'
import { reloadNight } from '../night/open'
import { useSaving } from '../night/saving'
import { nightIfOpen, onNightChange } from '../night/store'
import { refreshMenus, runAction } from '../shell/actions'
import { ask, runJob } from '../shell/bridge'
import { complain, textOf, useMessages } from '../shell/messages'
import { loadSettings } from '../shell/settings'
import { refreshStudies } from '../studies/store'
import { countBackup, useUpkeep } from './store'

const PULSE_MS = 2000

/** The first backup leaves the start in peace, and one that failed is not tried at every pulse. */
const FIRST_BACKUP_MS = 15_000
const NEXT_BACKUP_MS = 600_000

let seen = { version: NaN, studyId: null as string | null, othersEdits: 0 }
let backupAtMs = FIRST_BACKUP_MS

function backUpSoon(): void {
  if (performance.now() < backupAtMs) return
  backupAtMs = Infinity
  void runJob(null, 'backUpDatabase')
    .then(countBackup, (error) => {
      if (!(error instanceof CancelledError))
        complain(`The automatic backup failed. ${textOf(error)}`)
    })
    .finally(() => (backupAtMs = performance.now() + NEXT_BACKUP_MS))
}

async function takePulse(): Promise<void> {
  const studyId = nightIfOpen()?.study.id ?? null
  // The library answers in order, so its count has all the edits that were made before the question.
  const { count, failure } = useSaving.getState()
  const { version, edits, isBackupDue } = await ask('readPulse', studyId)
  if (isBackupDue) backUpSoon()
  if (failure !== null || useSaving.getState().failure !== null) return
  const before = seen
  seen = { version, studyId, othersEdits: edits - count }
  if (studyId !== before.studyId) return
  if (studyId === null) {
    if (version !== before.version && !Number.isNaN(before.version)) await refreshStudies()
  } else if (seen.othersEdits !== before.othersEdits) {
    // A bundle brings its lab's own classes.
    await loadSettings()
    await reloadNight()
  }
}

/** Any call may be the one that meets it. The way back is offered once, and then stays in the menu. */
function noticeDamage(text: string | null): void {
  if (!text?.includes(DAMAGED_DATABASE) || useUpkeep.getState().isDamaged) return
  useUpkeep.setState({ isDamaged: true })

  runAction('recover')
}

/** Other faults are told by whatever the user does next. */
function beat(): Promise<void> {
  if (useUpkeep.getState().failure !== null) return Promise.resolve()
  return takePulse().catch((error) => noticeDamage(textOf(error)))
}

export function watchLibrary(): void {
  const keepBeating = (): void => void beat().then(() => setTimeout(keepBeating, PULSE_MS))
  keepBeating()
  onNightChange((night, before) => {
    if (night?.study.id !== before?.study.id) void beat()
  })
  useMessages.subscribe(({ messages }) => messages.forEach(({ text }) => noticeDamage(text)))
  useSaving.subscribe(({ failure }) => noticeDamage(failure))
  useUpkeep.subscribe(({ failure, isDamaged }, before) => {
    if (isDamaged !== before.isDamaged) refreshMenus()
    if (failure !== before.failure) noticeDamage(failure)
  })
  noticeDamage(useUpkeep.getState().failure)
}
