import type { SeverityModel } from '../../core/severity/types'
import type { Library } from '../store/library'

/** Null where none has been trained. */
export function readSeverityModel(library: Library): SeverityModel | null {
  void library
  return null
}
