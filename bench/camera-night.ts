// The benchmark's inputs: the demo night, as a lab's camera would have recorded it.
import { existsSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { say } from '../scripts/setup/shell'
import type { NightPlan } from '../src/core/demo/plan'
import { renderSound } from '../src/core/demo/sound'
import { AUDIO_RATE_HZ } from '../src/core/model/audio'
import { SECONDS_PER_HOUR } from '../src/core/time/wall-clock'
import { UNWATCHED } from '../src/library/job'
import { fileUrl, runFfmpeg } from '../src/library/media/ffmpeg'
import { DEFAULT_DEMO, writeDemo } from '../src/library/night/write-demo'

const NIGHT_HOURS = 8

export interface CameraNight {
  video: string
  psg: string
  scoring: string
}

const words = (text: string): string[] => text.split(' ')

async function writeMp4(path: string, args: string[], input?: Iterable<Uint8Array>): Promise<void> {
  const partial = `${path}.part`
  const output = [...words('-f mp4 -y'), fileUrl(partial)]
  const { succeeded, log } = await runFfmpeg({ args: [...args, ...output], input })
  if (!succeeded) throw new Error(log)
  renameSync(partial, path)
}

function* soundBytes(plan: NightPlan): Generator<Uint8Array> {
  for (const block of renderSound(plan)) yield new Uint8Array(block.buffer)
}

/** Mono is the quickest sound to decode, and so the hardest floor. The picture is never decoded. */
async function film(plan: NightPlan, path: string): Promise<void> {
  const still = `${path}.still`
  await writeMp4(
    still,
    words('-f lavfi -i color=gray:size=640x360:rate=25:duration=60 -c:v libx264 -g 50 -bf 0'),
  )
  await writeMp4(
    path,
    [
      ...[...words('-stream_loop -1 -i'), fileUrl(still)],
      ...words(`-f f32le -ar ${AUDIO_RATE_HZ} -ac 1 -i pipe:0 -t ${plan.duration}`),
      ...words('-c:v copy -c:a aac -aac_coder fast -ar 48000 -b:a 64k'),
    ],
    soundBytes(plan),
  )
  rmSync(still)
}

/** What is in `folder` already is used again. */
export async function cameraNight(folder: string): Promise<CameraNight> {
  if (!existsSync(join(folder, 'truth.json'))) {
    say(`Making a night of ${NIGHT_HOURS} hours…`)
    const settings = { ...DEFAULT_DEMO, seconds: NIGHT_HOURS * SECONDS_PER_HOUR }
    await writeDemo(folder, settings, UNWATCHED, film)
  }
  const [video, psg, scoring] = ['demo.mp4', 'demo.edf', 'demo-scoring.txt'].map((name) =>
    join(folder, name),
  )
  return { video, psg, scoring }
}

/** The same video, so many times over, in one file. */
export async function repeated(video: string, times: number): Promise<string> {
  const path = video.replace(/\.mp4$/, `-times-${times}.mp4`)
  if (existsSync(path)) return path
  say(`Making a recording of ${times * NIGHT_HOURS} hours…`)
  await writeMp4(path, ['-stream_loop', String(times - 1), '-i', fileUrl(video), '-c', 'copy'])
  return path
}
