import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { edfBytes } from '../../../test/edf-files'
import { CODECS, HISS, beeps, cutShort, ffmpeg, hear } from '../../../test/media-files'
import { picture, record, sound } from '../../../test/media-files'
import { scratchFolders } from '../../../test/scratch'
import { fileSource } from '../files/file-source'
import { runFfmpeg } from './ffmpeg'
import { probeMedia } from './probe'

const freshFolder = scratchFolders()
const fresh = (name) => join(freshFolder(), name)

const near = (times, digits = 2) => times.map((time) => expect.closeTo(time, digits))
const gap = (start, end) => ({ start: expect.closeTo(start, 1), end: expect.closeTo(end, 1) })

function withCopy(path) {
  copyFileSync(path, `${path}.2`)
  return [path, `${path}.2`]
}

describe('parts', () => {
  test.each(Object.keys(CODECS))('of %s are read, and add up with no error', async (extension) => {
    const part = record(fresh(`a.${extension}`), `${picture(3)} ${sound(3, beeps(1))}`)
    const { onsets, seconds, gaps, warnings } = await hear(withCopy(part))
    // Not every container tells how late its codec makes the sound.
    expect(Math.abs(onsets[0] - 1)).toBeLessThan(0.06)
    expect([onsets[1] - onsets[0], seconds]).toEqual(near([3, 6]))
    expect([...gaps, ...warnings]).toEqual([])
  })

  test.each([
    ['the sound is a little shorter', 3, 2.9, []],
    ['the sound ends early', 3, 2, [gap(2, 3), gap(5, 6)]],
    ['the picture is a little shorter', 2.9, 3, []],
  ])('last as long as their longest stream where %s', async (_, shown, heard, gaps) => {
    const part = record(fresh('a.mp4'), `${picture(shown, 10)} ${sound(heard, beeps(1))}`)
    expect(await hear(withCopy(part))).toMatchObject({ onsets: near([1, 4]), seconds: 6, gaps })
  })

  test('whose timestamps run on from the part before are whole', async () => {
    const inputs = `${picture(3)} ${sound(3, beeps(1))}`
    const night = await hear(withCopy(record(fresh('a.mkv'), inputs, '-output_ts_offset 100')))
    expect(night).toMatchObject({ onsets: near([1, 4]), gaps: [], warnings: [] })
  })

  test('go by the numbers in their names, whatever their rates', async () => {
    const paths = [
      record(fresh('cam 10.wav'), sound(2, beeps(1), 8000)),
      record(fresh('cam 9.wav'), sound(2, beeps(0.5), 44100)),
    ]
    expect((await hear(paths)).onsets).toEqual(near([0.5, 3]))
  })

  test('go by their clocks where they have them, and a break becomes a gap', async () => {
    const part = (name, beep, clock) =>
      record(fresh(name), sound(4, beeps(beep)), `-metadata creation_time=2024-05-${clock}Z`)
    const first = part('b.m4a', 0.5, '30T23:59:55')
    const night = await hear([part('a.m4a', 1, '31T00:00:05'), first])
    expect(night).toMatchObject({ onsets: near([0.5, 11]), gaps: [gap(4, 10)] })
    expect((await hear(withCopy(first))).warnings.join()).toMatch(/overlap/)
    await expect(hear([first, part('c.m4a', 1, '31T23:00:00')])).rejects.toThrow(
      /not parts of one night/,
    )
  })
})

describe('timestamps', () => {
  const HOLE = "-af asetnsamples=441,aselect='not(between(t,1.5,2.99))'"

  test.each(['mkv', 'mp4'])('a hole in %s is a marked gap', async (extension) => {
    const inputs = `${picture(5)} ${sound(5, beeps(1, 4))}`
    const night = await hear(record(fresh(`a.${extension}`), inputs, HOLE))
    expect(night.onsets).toEqual(near([1, 4], 1))
    expect(night.gaps).toHaveLength(1)
    expect(night.gaps[0].end - night.gaps[0].start).toBeCloseTo(1.5, 1)
  })

  test('a sound that starts after its picture stays in step with it', async () => {
    const inputs = `${picture(4)} -itsoffset 2 ${sound(2, beeps(1))}`
    const night = await hear(record(fresh('a.mkv'), inputs))
    expect(night).toMatchObject({ onsets: near([3], 1), gaps: [gap(0, 2)] })
  })

  test('a sound card that runs fast stays in step with the picture', async () => {
    const inputs = `${picture(20)} ${sound(20.4, beeps(19.38), 8000)}`
    const night = await hear(
      record(
        fresh('a.mkv'),
        inputs,
        '-c:a pcm_s16le -ar 8000 -af asetnsamples=400,asetpts=PTS/1.02',
      ),
    )
    expect(Math.abs(night.onsets[0] - 19)).toBeLessThan(0.1)
  })

  test('a clock that starts again loses no sound', async () => {
    const path = ffmpeg(
      `${picture(5)} ${sound(5, beeps(1, 4))} -c:v flv -c:a pcm_s16le`,
      fresh('a.flv'),
    )
    appendFileSync(path, readFileSync(path).subarray(13))
    const night = await hear(path)
    expect(night.onsets).toEqual(near([1, 4, 6, 9], 1))
    expect(night.warnings.join()).toMatch(/damaged/)
  })
})

describe('channels and tracks', () => {
  const ROOM = `${beeps(1)}+${HISS}`

  test.each([
    ['silent', ['0', ROOM], /channel 1 .* left out/],
    ['humming', [ROOM, '0.6*sin(2*PI*50*t)'], /channel 2 .* left out/],
    ['inverted', [beeps(1), `-${beeps(1)}`], /channel \d .* turned over/],
  ])('stereo with one %s channel gives the sound', async (_, channels, warning) => {
    const night = await hear(record(fresh('a.flac'), sound(3, channels)))
    expect(night).toMatchObject({ onsets: near([1]), peak: expect.closeTo(0.5, 1) })
    expect(night.warnings).toEqual([expect.stringMatching(warning)])
  })

  test('the track with the room in it is chosen, unless the user chooses', async () => {
    const tracks = [HISS, ROOM, `${beeps(2)}+${HISS}`].map((track) => sound(3, track)).join(' ')
    const path = record(fresh('a.mkv'), tracks, '-map 0 -map 1 -map 2 -c:a flac')
    expect(await hear(path)).toMatchObject({
      onsets: near([1]),
      warnings: ['The sound is from audio track 2 of 3.'],
    })
    expect((await hear(path, { audioTrack: 3 })).onsets).toEqual(near([2]))
    await expect(hear(path, { audioTrack: 4 })).rejects.toThrow(/no audio track 4/)
  })

  test.each([
    ['an EDF', false, 16_000],
    ['a faint BDF', true, 100],
  ])('a microphone channel of %s is the night’s sound', async (_, bdf, amplitude) => {
    const at = (i) => (i % 4000 >= 2000 && i % 4000 < 3000 ? amplitude * Math.sin(i) : 0)
    const signals = [
      { label: 'Snore', samples: 100 },
      { label: 'Mic', samples: 4000, at },
    ]
    const path = fresh('psg')
    writeFileSync(path, edfBytes({ bdf, signals, lists: ['+0||', '+3||'] }))
    expect(await hear(path)).toMatchObject({
      onsets: near([0.5, 3.5]),
      seconds: 4,
      gaps: [gap(1, 3)],
    })
  })
})

describe('a truncated recording', () => {
  const cut = (name) => {
    const indexFirst = name.endsWith('mp4') ? '-movflags faststart' : ''
    const inputs = `${picture(8)} ${sound(8, `${beeps(1)}+${HISS}`)}`
    return cutShort(record(fresh(name), inputs, indexFirst), 0.6)
  }

  test.each(['mp4', 'avi', 'wmv', 'mkv', 'wav', 'flac', 'mp3'])(
    'of %s gives what it holds, with a warning',
    async (extension) => {
      const { onsets, seconds, warnings } = await hear(cut(`a.${extension}`))
      expect(onsets).toHaveLength(1)
      expect(Math.abs(seconds - 4.5)).toBeLessThan(1.5)
      expect(warnings).toEqual([expect.stringMatching(/^a\.\w+: it is truncated.* of the 8 s/)])
    },
  )

  test('does not move the parts after it', async () => {
    const night = await hear([cut('1.wav'), record(fresh('2.wav'), sound(2, beeps(1)))])
    expect(night).toMatchObject({ onsets: near([1, 9]), gaps: [gap(4.8, 8)] })
  })

  test('that has no index is refused', async () => {
    const path = cutShort(record(fresh('a.m4a'), sound(3, HISS)), 0.6)
    await expect(hear(path)).rejects.toThrow(/a\.m4a: .*cut off before its index/)
  })
})

describe('a WAV', () => {
  test.each([0, 3000, 0x7fffffff])('whose size was left as %i is whole', async (size) => {
    const bytes = readFileSync(record(fresh('a.wav'), sound(2, beeps(1))))
    bytes.writeUInt32LE(size, bytes.indexOf('data') + 4)
    const path = fresh('b.wav')
    writeFileSync(path, bytes)
    const night = await hear(path)
    expect(night).toMatchObject({ onsets: near([1]), seconds: 2 })
    expect(night.warnings.join()).not.toMatch(/it is truncated/)
  })

  test('is read past 4 GiB, where its sizes wrap round', async () => {
    // Wide samples at a high rate keep the night short. All but its last second is a hole in the file.
    const last = readFileSync(record(fresh('a.wav'), sound(1, 't', 768_000), '-c:a pcm_f64le'))
    const dataAt = last.indexOf('data') + 8
    const second = last.length - dataAt
    const header = Buffer.from(last.subarray(0, dataAt))
    header.writeUInt32LE((701 * second) % 2 ** 32, dataAt - 4)
    const path = fresh('night.wav')
    writeFileSync(path, header)
    truncateSync(path, dataAt + 700 * second)
    appendFileSync(path, last.subarray(dataAt))
    expect(700 * second).toBeGreaterThan(2 ** 32)

    // Decoding it all takes half a minute, so this opens it as an import does, and skips to its end.
    const { input, estimatedSeconds, format } = await probeMedia(path, fileSource(path))
    expect([format, estimatedSeconds]).toEqual(['wav', 701])
    const heard = []
    const args = ['-ss', '700', ...input, '-f', 'f64le', 'pipe:1']
    await runFfmpeg({ args, onOutput: (bytes) => heard.push(bytes) })
    expect(Buffer.concat(heard).equals(last.subarray(dataAt))).toBe(true)
  })
})

test('a path may hold anything, and its extension says nothing', async () => {
  const folder = join(freshFolder(), "Müller's 睡眠 ночь")
  mkdirSync(folder)
  const name = process.platform === 'win32' ? '-i %03d $(x).txt' : '-i "pipe:0" %03d|$(x)\n.txt'
  const path = join(folder, name)
  copyFileSync(record(fresh('a.mp4'), `${picture(2)} ${sound(2, beeps(1))}`), path)
  expect((await hear(path)).onsets).toEqual(near([1]))
})
