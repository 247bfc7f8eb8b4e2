import type { NightKind, SeverityCohort } from '../../core/severity/types'
import type { Library } from '../store/library'

/** Which nights can be trained on, and why the others cannot. It reads no sound. */
export function severityCohort(library: Library, kind?: NightKind): SeverityCohort {
  throw new Error(`Not built yet: ${library.folder} ${kind}`)
}
