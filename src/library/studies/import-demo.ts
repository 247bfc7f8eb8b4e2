import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { partOf, type Job } from '../job'
import { DEFAULT_DEMO, writeDemo } from '../night/write-demo'
import type { Library } from '../store/library'
import { importNight, type Imported } from './import-night'

/** Its files stay in the library's `demo` folder, since the picture is played from there. */
export async function importDemo(library: Library, job: Job): Promise<Imported> {
  const folder = join(library.folder, 'demo')
  const isFirst = !existsSync(folder)
  try {
    const { video, psg, scoring } = await writeDemo(folder, DEFAULT_DEMO, partOf(job, 0, 0.8))
    return await importNight(
      library,
      [video, psg, scoring],
      { patient: 'Demo' },
      partOf(job, 0.8, 1),
    )
  } catch (error) {
    if (isFirst) rmSync(folder, { recursive: true, force: true })
    throw error
  }
}
