import { studiesAndLabels } from './001-studies-and-labels'
import { setsAndModels } from './002-sets-and-models'
import { largeLibraries } from './003-large-libraries'

/** Migration n takes a library from version n − 1 to n. Once released, it never changes. */
export const MIGRATIONS: readonly string[] = [studiesAndLabels, setsAndModels, largeLibraries]
