import { scopeOf } from '../src/core/severity/scope'
import { keepFeatures } from '../src/library/severity/night-features'
import { readContent, readStudy, writeContents } from '../src/library/store/study-rows'
import { changePatient } from '../src/library/studies/studies'
import { withNight } from './libraries'
import { madeUpFeatures } from './severity-features'

/** A night of an hour with its features already kept. Without an AHI it has no scoring. */
export function addMeasuredNight(
  library,
  id,
  { ahi = null, soundsLike = ahi, patient = id, ...sound },
) {
  const events = Array.from({ length: ahi ?? 0 }, (_, i) => ({
    type: 'apnea',
    start: 60 * i,
    end: 60 * i + 20,
  }))
  withNight(library, { id, episodes: [], psg: ahi && { duration: 3600, events, stages: [] } })
  const stored = readContent(library.db, id, 'sound')
  writeContents(library.db, id, {
    sound: { ...stored, duration: 3600, synthetic: false, ...sound },
  })
  changePatient(library, id, patient)
  const features = madeUpFeatures(soundsLike, Number(id.replace(/\D/g, '')))
  keepFeatures(library.studyFolder(id), scopeOf(readStudy(library.db, id)), {
    features,
    reason: null,
  })
}
