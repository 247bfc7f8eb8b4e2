import type { Command } from 'commander'
import { UserError } from '../../core/errors'
import {
  describeBackup,
  describeCheck,
  describeDamage,
  formatMoment,
  recoveryLines,
  type Damage,
} from '../../core/model/upkeep'
import { counted } from '../../core/words'
import { isBackup } from '../../library/store/library'
import { backUp } from '../../library/upkeep/back-up'
import { checkBackup } from '../../library/upkeep/backup-manifest'
import { checkLibrary } from '../../library/upkeep/check-library'
import { planRecovery, recoverLibrary } from '../../library/upkeep/recover'
import { restoreBackup, type RestoreOptions } from '../../library/upkeep/restore'
import { checkLibraryExists, inLibrary, libraryCommand, type LibraryOptions } from '../options'
import { asJob, print, warn } from '../terminal'

/** After the result is printed, so that a script has both it and the exit status. */
function failOn(damage: readonly Damage[], lead: string): void {
  if (damage.length === 0) return
  const lines = damage.map(describeDamage)
  throw new UserError([`${lead} ${counted(damage.length, 'place')}:`, ...lines].join('\n'))
}

export function addUpkeepCommands(program: Command): void {
  libraryCommand(program, 'check', 'verify a library or a backup: database, sound and sets').action(
    async (options: LibraryOptions) => {
      const folder = options.library
      if (!isBackup(folder)) checkLibraryExists(folder)
      const check = isBackup(folder) ? checkBackup : checkLibrary
      const checked = await asJob((job) => check(folder, job))
      warn(checked.warnings)
      print(options, { ok: checked.damage.length === 0, ...checked }, () => [
        describeCheck(checked),
      ])
      failOn(checked.damage, `${folder} is damaged in`)
    },
  )

  libraryCommand(program, 'backup', 'copy the library, also while the app has it open')
    .requiredOption('--out <dir>', 'a new or empty folder')
    .action((options: LibraryOptions & { out: string }) =>
      inLibrary(options, async (library) => {
        const backup = await asJob((job) => backUp(library, options.out, job))
        print(options, backup, () => [`Backed up ${describeBackup(backup)}, to ${backup.folder}.`])
        failOn(backup.damage, 'The backup is made, but the library is damaged in')
      }),
    )

  libraryCommand(program, 'restore <backup>', 'make a new library from a backup')
    .option('--replace', 'take the place of a library that is there, which is set aside')
    .option('--despite-damage', 'go on past a damaged sound file in the backup')
    .action(async (from: string, options: LibraryOptions & RestoreOptions) => {
      const restored = await asJob((job) => restoreBackup(from, options.library, options, job))
      const { folder, backup, setAside } = restored
      warn(backup.damage.map(describeDamage))
      print(options, restored, () => [
        `Restored the backup of ${formatMoment(backup.madeMs)} into ${folder}: ${describeBackup(backup)}.`,
        ...(setAside ? [`What was there is now in ${setAside}.`] : []),
      ])
    })

  libraryCommand(program, 'recover', 'take a damaged database back to its last good backup')
    .option('--dry-run', 'only say what would come back, and what would be lost')
    .action(async (options: LibraryOptions & { dryRun?: boolean }) => {
      const recovery = options.dryRun
        ? { ...(await asJob((job) => planRecovery(options.library, job))), setAside: null }
        : await asJob((job) => recoverLibrary(options.library, job))
      print(options, recovery, () => [
        ...recoveryLines(recovery),
        recovery.setAside
          ? `The library works again. The damaged database is in ${recovery.setAside}.`
          : 'Nothing was changed.',
      ])
    })
}
