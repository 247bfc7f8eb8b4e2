import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Real exports and composite nights. Their licences keep them out of the repository. */
const FOLDER =
  process.env.STERTOR_TEST_DATA ?? fileURLToPath(new URL('../../shared/data', import.meta.url))

export const NO_LAB_DATA = !existsSync(FOLDER)
if (NO_LAB_DATA) console.warn(`Skipping the tests on lab data: ${FOLDER} is absent.`)

export const labData = (...path: string[]): string => join(FOLDER, ...path)
