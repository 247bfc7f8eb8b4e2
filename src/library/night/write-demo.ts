import { mkdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { PICTURE, renderPictures } from '../../core/demo/picture'
import { SYNTHETIC_MARK, planNight, type DemoSettings, type NightPlan } from '../../core/demo/plan'
import { demoEdf, demoScoringText } from '../../core/demo/psg'
import { renderSound } from '../../core/demo/sound'
import { writeEdf } from '../../core/formats/edf/writer'
import { AUDIO_RATE_HZ } from '../../core/model/audio'
import { FileError, blaming } from '../files/file-errors'
import { writeWholeFile } from '../files/write-file'
import { partOf, type Job } from '../job'
import { fileUrl, lastComplaint, runFfmpeg } from '../media/ffmpeg'

export const DEFAULT_DEMO: DemoSettings = { seconds: 1800, seed: 1, ahi: 35 }

const NAMES = {
  video: 'demo.mp4',
  psg: 'demo.edf',
  scoring: 'demo-scoring.txt',
  truth: 'truth.json',
}

export type DemoFiles = Record<keyof typeof NAMES, string>

function* reporting(
  blocks: Iterable<Uint8Array | Float32Array>,
  count: number,
  job: Job,
): Generator<Uint8Array> {
  let done = 0
  for (const block of blocks) {
    job.report('Making the synthetic night', done++ / count)
    yield new Uint8Array(block.buffer, block.byteOffset, block.byteLength)
  }
}

async function encode(
  args: string[],
  input: Iterable<Uint8Array>,
  target: string,
  job: Job,
): Promise<void> {
  // Without these, the same seed would give other bytes, and so another study.
  const repeatable = '-threads 1 -fflags +bitexact -flags +bitexact -f mp4 -y'.split(' ')
  const run = { args: [...args, ...repeatable, fileUrl(target)], input, signal: job.signal }
  const { succeeded, log } = await runFfmpeg(run)
  if (!succeeded) throw new FileError(target, `ffmpeg could not write it (${lastComplaint(log)}).`)
}

async function writeVideo(plan: NightPlan, path: string, job: Job): Promise<void> {
  const { width, height, framesPerSecond } = PICTURE
  const sound = `${path}.sound.part`
  const whole = `${path}.part`
  try {
    await encode(
      `-f f32le -ar ${AUDIO_RATE_HZ} -ac 1 -i pipe:0 -c:a aac -aac_coder fast -b:a 48k -cutoff 7500`.split(
        ' ',
      ),
      reporting(renderSound(plan), plan.duration, partOf(job, 0, 0.6)),
      sound,
      job,
    )
    await encode(
      [
        ...`-f rawvideo -pix_fmt gray -s ${width}x${height} -r ${framesPerSecond} -i pipe:0`.split(
          ' ',
        ),
        ...['-i', fileUrl(sound), '-metadata', `comment=${SYNTHETIC_MARK}`],
        ...'-c:a copy -c:v libx264 -preset ultrafast -g 20 -pix_fmt yuv420p'.split(' '),
      ],
      reporting(renderPictures(plan), plan.duration * framesPerSecond, partOf(job, 0.6, 1)),
      whole,
      job,
    )
    renameSync(whole, path)
  } finally {
    for (const partial of [sound, whole]) rmSync(partial, { force: true })
  }
}

/** Writes a synthetic night: video, EDF, scoring and the true answers. */
export async function writeDemo(
  folder: string,
  settings: DemoSettings,
  job: Job,
  film = writeVideo,
): Promise<DemoFiles> {
  blaming(folder, () => mkdirSync(folder, { recursive: true }))
  const files = {
    video: join(folder, NAMES.video),
    psg: join(folder, NAMES.psg),
    scoring: join(folder, NAMES.scoring),
    truth: join(folder, NAMES.truth),
  }
  const plan = planNight(settings)
  await film(plan, files.video, partOf(job, 0, 0.97))
  writeWholeFile(files.psg, writeEdf(demoEdf(plan)))
  writeWholeFile(files.scoring, [demoScoringText(plan)])
  const { duration, anchors, levelSteps, events, episodes } = plan
  const named = { media: [NAMES.video], psg: NAMES.psg, scoring: NAMES.scoring }
  const truth = { synthetic: true, ...named, duration, anchors, levelSteps, events, episodes }
  writeWholeFile(files.truth, [`${JSON.stringify(truth)}\n`])
  return files
}
