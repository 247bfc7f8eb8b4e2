// A night of two minutes as WAV, EDF and text, which is made without ffmpeg.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { planNight } from '../src/core/demo/plan'
import { demoEdf, demoScoringText } from '../src/core/demo/psg'
import { renderSound } from '../src/core/demo/sound'
import { writeEdf } from '../src/core/formats/edf/writer'
import { AUDIO_RATE_HZ } from '../src/core/model/audio'

const plan = planNight({ seconds: 120, seed: 1, ahi: 60 })

export function wavBytes(blocks) {
  const samples = Buffer.concat(Array.from(blocks, (block) => Buffer.from(block.slice().buffer)))
  const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer)
  const floatMono = 3 + (1 << 16)
  const format = numbers(16, floatMono, AUDIO_RATE_HZ, 4 * AUDIO_RATE_HZ, 4 + (32 << 16))
  const pieces = [
    'RIFF',
    numbers(36 + samples.length),
    'WAVEfmt ',
    format,
    'data',
    numbers(samples.length),
    samples,
  ]
  return Buffer.concat(pieces.map((piece) => Buffer.from(piece)))
}

const CONTENTS = {
  'room.wav': wavBytes(renderSound(plan)),
  'psg.edf': Buffer.concat([...writeEdf(demoEdf(plan))]),
  'events.txt': demoScoringText(plan),
}

export function writeSmallNight(folder) {
  const [sound, psg, scoring] = Object.entries(CONTENTS).map(([name, content]) => {
    writeFileSync(join(folder, name), content)
    return join(folder, name)
  })
  return { folder, sound, psg, scoring, offset: plan.anchors[0].psg }
}

/** Each file's path and bytes. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => ({ path, bytes: readFileSync(path) }))
}
