import { renameSync, rmSync } from 'node:fs'
import { clamp } from '../../core/dsp/statistics'
import { PICTURE_STRETCH_SECONDS, type Picture } from '../../core/model/media'
import { FileError } from '../files/file-errors'
import { fileUrl, inputFile, lastComplaint, runFfmpeg } from './ffmpeg'

/** Past the stretch's end, so that playing can run on while the next is made. */
const OVERLAP_SECONDS = 5

const MAX_WIDTH = 640

/** Writes one stretch of a picture as H.264, with time 0 at the stretch's start. */
export async function transcodeStretch(
  path: string,
  picture: Picture,
  stretch: number,
  target: string,
): Promise<void> {
  const start = stretch * PICTURE_STRETCH_SECONDS
  const rate = Math.round(clamp(picture.framesPerSecond, 10, 25))
  const filters = [
    `fps=${rate}:start_time=0`,
    `trim=duration=${PICTURE_STRETCH_SECONDS + OVERLAP_SECONDS}`,
    `scale='2*trunc(min(${MAX_WIDTH},iw)/2)':-2`,
  ]
  const encoding = `-r ${rate} -c:v libx264 -preset ultrafast -g ${rate} -pix_fmt yuv420p -map_metadata -1 -map_chapters -1 -f mp4 -y`
  const partial = `${target}.part`
  const { succeeded, log } = await runFfmpeg({
    args: [
      // At a variable rate the frame on show may be old, so those before the start are kept.
      ...(start > 0 ? ['-noaccurate_seek', '-ss', String(start)] : []),
      ...inputFile(path),
      ...['-map', `0:${picture.stream}`, '-vf', filters.join(','), ...encoding.split(' ')],
      fileUrl(partial),
    ],
  })
  if (succeeded) return renameSync(partial, target)
  rmSync(partial, { force: true })
  throw new FileError(path, `its picture cannot be decoded here (${lastComplaint(log)}).`)
}
