import { rmSync } from 'node:fs'
import { resolve } from 'node:path'
import type { NightChoices } from '../../core/model/import'
import { checkpoint, partOf, type Job } from '../job'
import { SOUND_SHARE, SYNCING, analysePsg, checkOffset, syncByHand } from '../night/analyse-night'
import { soundOf, type NightSound } from '../night/night-sound'
import { openNight, type NightFiles } from '../night/open-night'
import { combineSources, sourcesOf } from '../night/psg-sources'
import { adoptStudy } from '../store/adopt-study'
import type { Library } from '../store/library'
import { withRememberedChoices } from '../store/settings'
import { soundFile } from '../store/study-files'
import { hasStudy, readContent, setPatient, writeContents } from '../store/study-rows'
import type { StudyContents } from '../store/study-rows'
import { soundScale } from './scales'
import { channelsToCopy, copyChannels, storedSignals } from './store-psg'
import { hearInto } from './store-sound'
import { updatePsg } from './update-psg'

export interface Imported {
  study: string
  /** False where the library already had this night's sound. */
  isNew: boolean
}

/** All is made in a scratch folder, which becomes the study in the same step as its rows. */
async function addStudy(
  library: Library,
  night: NightFiles,
  source: NightSound,
  choices: NightChoices,
  job: Job,
): Promise<void> {
  const sources = sourcesOf(night)
  // A scoring from another night, or an offset with no PSG, should not cost a night's decoding.
  const unheard = combineSources(sources)
  checkOffset(choices, unheard)

  const scratch = library.makeScratchFolder()
  try {
    const heard = await hearInto(scratch, source, partOf(job, 0, SOUND_SHARE))
    if (night.psg) {
      const wanted = channelsToCopy(unheard?.channels ?? [])
      sources[0] = await copyChannels(
        sources[0],
        night.psg.recording.signals,
        wanted,
        scratch,
        partOf(job, SOUND_SHARE, 0.95),
      )
    }
    const psg = combineSources(sources)
    if (psg) job.report(SYNCING, 0.95)
    await checkpoint(job)
    const { episodes, loudnessDb, ...sound } = heard.sound
    const scale = soundScale(soundFile(scratch), loudnessDb)
    const { start, parts, warnings } = heard
    const contents: StudyContents = {
      sound: { ...sound, start, parts, warnings, scale, synthetic: source.synthetic },
      sources,
      psg: null,
      automaticSync: null,
      ...(psg && analysePsg(heard, psg, storedSignals(psg.channels, scratch))),
      manualSync: syncByHand(heard, choices),
    }
    await checkpoint(job)
    const { id } = source
    const patient = choices.patient ?? `P-${id.slice(0, 6).toUpperCase()}`
    library.write(() => adoptStudy(library, scratch, { id, patient }, contents, episodes))
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}

/** Takes up what is new: a PSG, a scoring, the patient, or the place to which the video has moved. */
async function refreshStudy(
  library: Library,
  id: string,
  night: NightFiles,
  choices: NightChoices,
  job: Job,
): Promise<void> {
  await updatePsg(library, id, night, choices, job)
  library.write(() => {
    const sound = readContent(library.db, id, 'sound')
    const parts = sound.parts.map((part, i) => ({ ...part, path: night.parts[i].path }))
    writeContents(library.db, id, { sound: { ...sound, parts } })
    if (choices.patient !== undefined) setPatient(library.db, id, choices.patient)
  })
}

/** Adds, analyses and syncs one night. If anything fails, the library is as it was. */
export async function importNight(
  library: Library,
  paths: readonly string[],
  choices: NightChoices,
  job: Job,
): Promise<Imported> {
  const night = await openNight(
    paths.map((path) => resolve(path)),
    withRememberedChoices(library, choices),
  )
  const source = await soundOf(night, choices, job)
  const isNew = !hasStudy(library.db, source.id)
  if (isNew) await addStudy(library, night, source, choices, job)
  else await refreshStudy(library, source.id, night, choices, job)
  return { study: source.id, isNew }
}
