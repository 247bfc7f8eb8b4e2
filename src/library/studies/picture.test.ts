import { execFileSync } from 'node:child_process'
import { renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { beeps, picture, record, sound } from '../../../test/media-files'
import { scratchFolders } from '../../../test/scratch'
import { fileSource } from '../files/file-source'
import { UNWATCHED } from '../job'
import { locateFfmpeg } from '../media/locate-ffmpeg'
import { probeMedia } from '../media/probe'
import { transcodeStretch } from '../media/transcode'
import { Library } from '../store/library'
import { importNight } from './import-night'
import { Pictures, missingVideos, relocateVideos } from './picture'
import { readSound } from './signals'
import { openStudy } from './studies'

const freshFolder = scratchFolders()
const fresh = (name) => join(freshFolder(), name)
const pictureOf = async (path) => (await probeMedia(path, fileSource(path))).picture

/** The time in the source of the frame that a stretch shows at each of `times`. */
function shownAt(path, times) {
  const args = [
    '-v',
    'error',
    '-i',
    path,
    ...'-s 2x2 -pix_fmt yuv420p -f rawvideo pipe:1'.split(' '),
  ]
  const frames = execFileSync(locateFfmpeg(), args)
  return times.map((time) => Math.round((frames[6 * 10 * time] - 20) / 3))
}

const night = (shown) => `${shown} ${sound(45, '0', 8000)}`

test.each([
  ['a WMV', 'wmv', night(picture(45)), '', 1, { 0: 30, 10: 40 }],
  ['an AVI', 'avi', night(picture(45)), '-c:a pcm_s16le', 1, { 0: 30, 10: 40 }],
  ['a late picture', 'mkv', night(`-itsoffset 4 ${picture(41)}`), '', 0, { 1: 0, 10: 6 }],
  [
    'a frame that stands for long',
    'mkv',
    night(picture(45)),
    "-vf select='not(between(t,8.1,35.9))'",
    1,
    { 0: 8, 5: 8, 7: 37 },
  ],
])(
  'a transcoded stretch of %s is in step',
  async (_, extension, inputs, options, stretch, shown) => {
    const path = record(fresh(`a.${extension}`), inputs, options)
    const target = fresh('stretch.mp4')
    await transcodeStretch(
      path,
      { ...(await pictureOf(path)), framesPerSecond: 10 },
      stretch,
      target,
    )
    expect(shownAt(target, Object.keys(shown))).toEqual(Object.values(shown))
  },
)

test('videos that have moved are found again, and the sound does not need them', async () => {
  const paths = [
    record(fresh('1.mp4'), `${picture(2)} ${sound(2, beeps(1))}`),
    record(fresh('2.wmv'), `${picture(2)} ${sound(2, beeps(0.5))}`),
  ]
  const library = new Library(freshFolder())
  onTestFinished(() => library.close())
  const { study: id } = await importNight(library, paths, {}, UNWATCHED)
  expect(openStudy(library, id).study.parts.map((part) => part.picture.playsAsItIs)).toEqual([
    true,
    false,
  ])

  const folder = freshFolder()
  const moved = ['x', 'y'].map((name) => join(folder, name))
  paths.forEach((path, i) => renameSync(path, moved[i]))
  writeFileSync(paths[0], 'another night')
  expect(missingVideos(library, id)).toEqual([0, 1])
  const heard = await readSound(
    library,
    id,
    { start: 2.6, end: 2.7 },
    { levelAboveDb: null, denoised: false },
  )
  expect(Math.max(...heard)).toBeGreaterThan(0.1)

  expect(() => relocateVideos(library, id, paths[0])).toThrow(/not the video/)
  relocateVideos(library, id, moved[1])
  expect(missingVideos(library, id)).toEqual([])
  const pictures = new Pictures(library)
  expect(await pictures.fileOf(id, 0, null)).toBe(moved[0])
  rmSync(await pictures.fileOf(id, 1, 0))
  expect((await pictureOf(await pictures.fileOf(id, 1, 0))).playsAsItIs).toBe(true)
})
