// Short nights of hums and hisses, which a model can tell apart, and which cost little to make.
import { writeFileSync } from 'node:fs'
import { Random } from '../src/core/dsp/random'
import { AUDIO_RATE_HZ, toSample } from '../src/core/model/audio'
import { LOUDNESS_RATE_HZ } from '../src/core/model/sound-analysis'
import { DEFAULT_QUERY } from '../src/core/sets/query'
import { UNWATCHED } from '../src/library/job'
import { freezeSet } from '../src/library/sets/freeze-set'
import { writeChecksums } from '../src/library/store/checksums'
import { loudnessPath, soundPath } from '../src/library/store/study-files'
import { changePatient, saveEdits } from '../src/library/studies/studies'
import { deskAt, withNight } from './libraries'
import { NIGHT_SECONDS, detectedAt } from './raters'

/** An episode starts at each of these seconds, and lasts 0.25 s. */
export const STARTS = Array.from({ length: 18 }, (_, i) => i + 1)

export const classAt = (start) => (start % 3 === 0 ? 'other' : 'snore')

export const nightId = (number) => String(number).repeat(12)

export function soundOfNight(number) {
  const random = new Random(number)
  const pcm = new Int16Array(toSample(NIGHT_SECONDS))
  for (const start of STARTS) {
    const pitchHz = random.between(90, 140)
    for (let i = 0; i < toSample(0.25); i++) {
      const hum =
        classAt(start) === 'snore' ? Math.sin((2 * Math.PI * pitchHz * i) / AUDIO_RATE_HZ) ** 3 : 0
      pcm[toSample(start) + i] = 8000 * hum + (hum ? 100 : 3000) * random.noise()
    }
  }
  return pcm
}

/** An episode stands as many dB over the noise as its start has seconds. Gives a desk at the night. */
export function addNight(
  library,
  number,
  { patient = `Pseudonym ${number}`, rater = 'Dr Ada' } = {},
) {
  const id = nightId(number)
  const episodes = STARTS.map((start) => {
    const episode = detectedAt(start, start + 0.25)
    return { ...episode, features: { ...episode.features, snrDb: start + 0.5 } }
  })
  withNight(library, { id, episodes })
  changePatient(library, id, patient)
  const loudness = new Float32Array(NIGHT_SECONDS * LOUDNESS_RATE_HZ).map((_, i) =>
    i % LOUDNESS_RATE_HZ < 10 ? -20 - number : -60,
  )
  writeFileSync(soundPath(library.studyFolder(id)), soundOfNight(number))
  writeFileSync(loudnessPath(library.studyFolder(id)), loudness)
  writeChecksums(library.studyFolder(id))
  const desk = deskAt(library, id)
  if (rater) for (const start of STARTS) desk.label(rater, start, classAt(start))
  const save = () => saveEdits(library, id, desk.edits)
  save()
  return Object.assign(desk, { save })
}

export const queryWith = (parts = {}) => ({
  ...DEFAULT_QUERY,
  ...parts,
  balance: { ...DEFAULT_QUERY.balance, ...parts.balance },
})

export const freeze = (library, parts, name = 'Snores', job = UNWATCHED) =>
  freezeSet(library, name, queryWith(parts), job)

/** A job that is cancelled when it reports `step`. */
export function cancelledAt(step) {
  const controller = new AbortController()
  return {
    signal: controller.signal,
    report: (reported) => reported === step && controller.abort(),
  }
}
