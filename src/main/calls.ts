import { app, dialog, ipcMain, type BrowserWindow } from 'electron'
import { basename, dirname, join } from 'node:path'
import type { z } from 'zod'
import { writeWholeFile } from '../library/files/write-file'
import type { Desktop, Jobs, Notice, Outcome, Queries } from '../preload/bridge'
import { setMenus } from './menus'
import { outcomeOf } from './outcome'
import { printToPdf } from './print'
import { DESKTOP_SCHEMAS, JOB_SCHEMAS, QUERY_SCHEMAS } from './schemas'
import type { Workers } from './workers'

const SCHEMAS = new Map<unknown, z.ZodType<unknown[]>>(
  Object.entries({ ...QUERY_SCHEMAS, ...JOB_SCHEMAS, ...DESKTOP_SCHEMAS }),
)

const REFUSED: Outcome<never> = {
  failure: 'Stertor refused a malformed request.',
  cancelled: false,
}

const DIALOG_PROPERTIES = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory'],
} as const

/** Keeps a file out of Windows' recent documents: labs name files after their patients. */
const UNLISTED = 'dontAddToRecent' as const

type DesktopHandlers = {
  [Name in keyof Desktop]: (
    ...args: Parameters<Desktop[Name]>
  ) => ReturnType<Desktop[Name]> | Promise<ReturnType<Desktop[Name]>>
}

/** Answers the bridge for `window`'s own page, and for no other. */
export function answerCalls(window: BrowserWindow, workers: Workers): void {
  const notify = (notice: Notice): void => {
    if (!window.isDestroyed()) window.webContents.send('notice', notice)
  }
  // The window may write a file only where the user has just said so, and only once.
  let savePath: string | null = null
  let saveFolder = app.getPath('documents')

  const desktop: DesktopHandlers = {
    async choosePaths(title, what) {
      const properties = [...DIALOG_PROPERTIES[what], UNLISTED]
      return (await dialog.showOpenDialog(window, { title, properties })).filePaths
    },
    async chooseSavePath(title, fileName) {
      const defaultPath = join(saveFolder, basename(fileName))
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        title,
        defaultPath,
        properties: ['showOverwriteConfirmation', UNLISTED],
      })
      savePath = canceled ? null : filePath
      if (savePath) saveFolder = dirname(savePath)
      return savePath
    },
    async exportReport(path, html, as) {
      writeWholeFile(path, [as === 'pdf' ? await printToPdf(html) : html])
    },
    setMenus: (menus) => setMenus(menus, (action) => notify({ action })),
    cancelJob: (jobId) => workers.cancelJob(jobId),
  }

  ipcMain.handle(
    'call',
    async (event, name: string, given: unknown, jobId: unknown): Promise<Outcome<unknown>> => {
      if (event.senderFrame !== window.webContents.mainFrame) return REFUSED
      const args = SCHEMAS.get(name)?.safeParse(given).data
      if (!args) return REFUSED
      if (name.startsWith('export')) {
        if (args[0] !== savePath) return REFUSED
        savePath = null
      }
      if (name in QUERY_SCHEMAS) return workers.query(name as keyof Queries, args)
      if (name in DESKTOP_SCHEMAS)
        return outcomeOf(() =>
          (desktop[name as keyof Desktop] as (...args: unknown[]) => unknown)(...args),
        )
      if (typeof jobId !== 'number') return REFUSED
      return workers.runJob(jobId, name as keyof Jobs, args, (progress) =>
        notify({ jobId, progress }),
      )
    },
  )
}
