import type { Job } from '../job'
import { hearNight, type HeardNight } from '../night/analyse-night'
import type { NightSound } from '../night/night-sound'
import { SampleFileWriter, writeSampleFile } from '../store/sample-file-writer'
import { loudnessPath, soundPath } from '../store/study-files'

/** Analyses the sound while it goes into a study's folder. */
export async function hearInto(folder: string, source: NightSound, job: Job): Promise<HeardNight> {
  const writer = new SampleFileWriter(soundPath(folder))
  try {
    const heard = await hearNight(source, {}, job, (pcm) => writer.push(pcm))
    writer.finish()
    const { loudnessDb } = heard.sound
    await writeSampleFile(loudnessPath(folder), loudnessDb.length, (from, to) =>
      loudnessDb.subarray(from, to),
    )
    return heard
  } finally {
    await writer.close()
  }
}
