// Recordings of a few seconds, made with ffmpeg, whose beeps tell where each moment ended up.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { AUDIO_RATE_HZ } from '../src/core/model/audio'
import { UNWATCHED } from '../src/library/job'
import { fileUrl } from '../src/library/media/ffmpeg'
import { locateFfmpeg } from '../src/library/media/locate-ffmpeg'
import { soundOf } from '../src/library/night/night-sound'
import { openNight } from '../src/library/night/open-night'

/** No argument may hold a space. */
export function ffmpeg(args, path) {
  const all = ['-v', 'error', '-y', ...args.split(/ +/).filter(Boolean), fileUrl(path)]
  execFileSync(locateFfmpeg(), all, { stdio: 'pipe' })
  return path
}

/** A channel that beeps for 0.3 s at each of the times. */
export const beeps = (...times) =>
  `0.5*sin(2*PI*700*t)*(${times.map((time) => `between(t,${time},${time + 0.3})`).join('+')})`

export const HISS = '0.02*(random(0)-0.5)'

export const sound = (seconds, channels, rate = 22050) =>
  `-f lavfi -i aevalsrc='${[channels].flat().join('|')}':s=${rate}:d=${seconds}:n=50`

/** A grey picture, whose brightness is its own time. */
export const picture = (seconds, rate = 5) =>
  `-f lavfi -i color=s=32x32:r=${rate}:d=${seconds},geq=lum=20+3*T:cb=128:cr=128`

export const CODECS = {
  mp4: '-c:v libx264 -preset ultrafast -bf 2 -g 10 -c:a aac',
  mov: '-c:v mjpeg -c:a pcm_s16be',
  avi: '-c:v mpeg4 -c:a libmp3lame',
  wmv: '-c:v wmv2 -c:a wmav2',
  mkv: '-c:v libx264 -preset ultrafast -g 10 -c:a libopus -ar 48000',
  wav: '-vn -c:a pcm_s24le',
  flac: '-vn',
  mp3: '-vn',
  m4a: '-vn',
}

/** In the codecs that are usual for the path's extension. */
export function record(path, inputs, options = '') {
  return ffmpeg(`${inputs} ${CODECS[path.split('.').at(-1)]} ${options}`, path)
}

export function cutShort(path, share) {
  const bytes = readFileSync(path)
  writeFileSync(path, bytes.subarray(0, Math.round(share * bytes.length)))
  return path
}

/** The night's sound as an import would store it, with the times at which its beeps begin. */
export async function hear(paths, choices = {}) {
  const source = await soundOf(await openNight([paths].flat(), choices), choices, UNWATCHED)
  const onsets = []
  let [count, lastLoud, peak] = [0, -Infinity, 0]
  const extraction = await source.extract((samples) => {
    for (const sample of samples) {
      const time = count++ / AUDIO_RATE_HZ
      peak = Math.max(peak, Math.abs(sample) / 32768)
      if (Math.abs(sample) < 5000) continue
      if (time - lastLoud > 0.2) onsets.push(time)
      lastLoud = time
    }
  }, UNWATCHED)
  return { ...extraction, onsets, peak, seconds: count / AUDIO_RATE_HZ }
}
