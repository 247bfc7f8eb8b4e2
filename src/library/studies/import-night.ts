import { resolve } from 'node:path'
import { sum } from '../../core/dsp/statistics'
import { AUDIO_RATE_HZ, toSample } from '../../core/model/audio'
import type { NightChoices } from '../../core/model/import'
import { checkRoom } from '../files/room'
import { whileUnchanged } from '../files/unchanged'
import { checkpoint, partOf, type Job } from '../job'
import { SOUND_SHARE, SYNCING, analysePsg, checkOffset, syncByHand } from '../night/analyse-night'
import { soundOf, type NightSound } from '../night/night-sound'
import { openNight, type NightFiles } from '../night/open-night'
import { combineSources, sourcesOf } from '../night/psg-sources'
import { adoptStudy, adoptStudyFiles, inScratch } from '../store/adopt-study'
import { isDamaged } from '../store/checksums'
import type { Library } from '../store/library'
import { withRememberedChoices } from '../store/settings'
import { loudnessPath, soundFile, soundPath } from '../store/study-files'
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

/** Pyramids, loudness and rows, as a share of the samples. */
const OVERHEAD = 0.05

/** By the files' headers. */
function bytesOf({ parts, psg }: NightFiles): number {
  const seconds =
    parts.length > 0
      ? sum(parts.map(({ estimatedSeconds }) => estimatedSeconds))
      : (psg?.recording.duration ?? 0)
  // Of a microphone channel only the level is kept.
  const channels = (psg?.recording.signals ?? []).filter(
    ({ role }) => role !== null && role !== 'microphone',
  )
  const channelBytes = 4 * sum(channels.map(({ sampleCount }) => sampleCount))
  return (2 * AUDIO_RATE_HZ * seconds + channelBytes) * (1 + OVERHEAD)
}

/** All is made in a scratch folder, which becomes the study in the same step as its rows. */
async function addStudy(
  library: Library,
  night: NightFiles,
  source: NightSound,
  choices: NightChoices,
  checkUnchanged: () => void,
  job: Job,
): Promise<void> {
  const sources = sourcesOf(night)
  // A scoring from another night, or an offset with no PSG, should not cost a night's decoding.
  const unheard = combineSources(sources)
  checkOffset(choices, unheard)
  checkRoom(library.folder, bytesOf(night), 'This night')

  await inScratch(library, async (scratch) => {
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
    checkUnchanged()
    const { id } = source
    const patient = choices.patient ?? `P-${id.toUpperCase()}`
    library.write(() => adoptStudy(library, scratch, { id, patient }, contents, episodes))
  })
}

/** Where the stored sound is damaged, takes it from the recording again. Episodes and labels stay. */
async function mendSound(
  library: Library,
  source: NightSound,
  checkUnchanged: () => void,
  job: Job,
): Promise<void> {
  const folder = library.studyFolder(source.id)
  const { duration } = readContent(library.db, source.id, 'sound')
  job.report('Checking the stored sound', 0)
  const needsMending =
    (await isDamaged(soundPath(folder), 2 * toSample(duration), job)) ||
    (await isDamaged(loudnessPath(folder), 1, job))
  if (!needsMending) return
  checkRoom(library.folder, 2 * toSample(duration) * (1 + OVERHEAD), 'This night')
  await inScratch(library, async (scratch) => {
    await hearInto(scratch, source, job)
    checkUnchanged()
    library.write(() => adoptStudyFiles(library, source.id, scratch))
  })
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
  const files = paths.map((path) => resolve(path))
  return whileUnchanged(files, async (checkUnchanged) => {
    const night = await openNight(files, withRememberedChoices(library, choices))
    const source = await soundOf(night, choices, job)
    const isNew = !hasStudy(library.db, source.id)
    if (isNew) await addStudy(library, night, source, choices, checkUnchanged, job)
    else {
      await mendSound(library, source, checkUnchanged, partOf(job, 0, 0.5))
      await refreshStudy(library, source.id, night, choices, partOf(job, 0.5, 1))
    }
    return { study: source.id, isNew }
  })
}
