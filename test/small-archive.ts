// Nights of half a minute, each with a sound of its own.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { planNight } from '../src/core/demo/plan'
import { demoEdf, demoScoringText } from '../src/core/demo/psg'
import { renderSound } from '../src/core/demo/sound'
import { writeEdf } from '../src/core/formats/edf/writer'
import { wavBytes } from './small-night'

/** A folder for each of `names`. Gives each night's files. */
export function writeArchive(archive, names) {
  return names.map((name, i) => {
    const plan = planNight({ seconds: 30, seed: i + 1, ahi: 60 })
    const folder = join(archive, name)
    const [sound, psg, scoring] = ['room.wav', 'psg.edf', 'events.txt'].map((file) =>
      join(folder, file),
    )
    mkdirSync(folder, { recursive: true })
    writeFileSync(sound, wavBytes(renderSound(plan)))
    writeFileSync(psg, Buffer.concat([...writeEdf(demoEdf(plan))]))
    writeFileSync(scoring, demoScoringText(plan))
    return { folder, sound, psg, scoring, paths: [sound, psg, scoring] }
  })
}

export const DAMAGED_SOUND = 'RIFF\0\0\0\0WAVE'
