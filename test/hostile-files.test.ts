// Files that point at other files, or at a server. Both are the test's own, and must stay untouched.
import { once } from 'node:events'
import { copyFileSync, mkdirSync, readFileSync, readdirSync } from 'node:fs'
import { symlinkSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { extract, pack } from 'tar-stream'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { exportBundle } from '../src/library/bundles/export-bundle'
import { checksumOfManifest } from '../src/library/bundles/manifest'
import { mergeBundle } from '../src/library/bundles/merge-bundle'
import { decodeClips } from '../src/library/clips/decode-clips'
import { recogniseFile } from '../src/library/files/recognise'
import { UNWATCHED } from '../src/library/job'
import { fileUrl, runFfmpeg } from '../src/library/media/ffmpeg'
import { transcodeStretch } from '../src/library/media/transcode'
import { importSet } from '../src/library/sets/import-set'
import { Pictures } from '../src/library/studies/picture'
import { openStudy } from '../src/library/studies/studies'
import { NIGHT, contentsOf, scratchLibraries, withNight } from './libraries'
import { beeps, picture, record, sound } from './media-files'

const { folder, open } = scratchLibraries()

const outside = folder()
const video = record(join(outside, 'private.mp4'), `${picture(1)} ${sound(1, beeps(0.2))}`)

function written(path, content) {
  writeFileSync(path, content)
  return path
}

describe('a playlist that is passed off as a video', () => {
  let connections = 0
  const server = createServer((socket) => (connections++, socket.destroy()))
  beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'))
  afterAll(() => server.close())

  const address = () => `http://127.0.0.1:${server.address().port}/private.mp4`
  const hls = (target) =>
    `#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n${target}\n#EXT-X-ENDLIST\n`
  const concat = () => 'ffconcat version 1.0\nfile private.mp4\n'
  const unguarded = (path, ...options) =>
    runFfmpeg({ args: [...options, '-i', fileUrl(path), '-f', 'null', '-'] })

  test('would be followed by an ffmpeg without the guards', async () => {
    expect((await unguarded(written(join(outside, 'a.mp4'), concat()))).succeeded).toBe(true)
    const remote = written(join(outside, 'a.m3u8'), hls(address()))
    await unguarded(remote, '-protocol_whitelist', 'file,http,tcp')
    expect(connections).toBeGreaterThan(0)
  })

  test.each([
    ['a concat list', 'b.mp4', concat],
    ['HLS of a server', 'c.m3u8', () => hls(address())],
    ['HLS of a file, behind an MP3’s tag', 'b.mp3', () => `ID3\x03\0\0\0\0\0\0${hls(video)}`],
  ])('is refused as a recording, a clip and a picture: %s', async (_, name, content) => {
    connections = 0
    const path = written(join(outside, name), content())
    await expect(recogniseFile(path)).rejects.toThrow(/not a video|header is damaged/)
    await expect(decodeClips([{ path }], UNWATCHED).next()).rejects.toThrow('cannot be read')
    await expect(
      transcodeStretch(path, { stream: 0, framesPerSecond: 5 }, 0, join(folder(), 'out.mp4')),
    ).rejects.toThrow('cannot be decoded')
    expect(connections).toBe(0)
  })
})

describe('a bundle', () => {
  let whole
  beforeAll(async () => {
    const path = join(folder(), 'night.stertor')
    await exportBundle(withNight(open()), NIGHT, path, true, UNWATCHED)
    whole = []
    const archive = extract()
    archive.end(readFileSync(path))
    for await (const entry of archive)
      whole.push({ name: entry.header.name, content: await buffer(entry) })
  })

  /** With checksums that fit, as one who meant harm would make it. */
  async function forged(change) {
    const manifest = JSON.parse(whole[0].content)
    const files = whole.slice(2).map((entry) => ({ ...entry }))
    change(files, manifest)
    for (const { name, content = '' } of files)
      manifest.checksums[name] = checksumOfManifest(content)
    const text = JSON.stringify(manifest)
    const archive = pack()
    archive.entry({ name: whole[0].name }, text)
    archive.entry({ name: whole[1].name }, checksumOfManifest(text))
    for (const { content, ...header } of files) archive.entry(header, content)
    archive.finalize()
    return written(join(folder(), 'forged.stertor'), await buffer(archive))
  }

  const target = join(outside, 'planted')
  const climbing = `${'../'.repeat(20)}${target}`
  const link = (type) => (files) => (files[0] = { name: files[0].name, type, linkname: video })
  const withChannel = (file) => (files, manifest) => {
    const stored = { file, rateHz: 1, scale: [0, 1] }
    manifest.night.contents.psg = {
      ...{ start: null, duration: 1, hasSignals: true, flow: null },
      ...{ gaps: [], events: [], stages: [], warnings: [] },
      channels: [{ label: 'Flow', rateHz: 1, unit: '', role: 'flow', stored }],
    }
    files.push({ name: file, content: 'flow' })
  }

  test.each([
    ['an entry climbs out', (files) => (files[0].name = climbing)],
    ['an entry has an absolute name', (files) => (files[0].name = target)],
    ['a further entry climbs out', (files) => files.push({ name: climbing, content: 'a' })],
    ['the sound is a symbolic link', link('symlink')],
    ['the sound is a hard link', link('link')],
    ['a channel’s file climbs out', withChannel(climbing)],
    ['its id climbs out', (_, manifest) => (manifest.id = climbing)],
    ['it claims a year of sound', (_, { night }) => (night.contents.sound.duration = 3e7)],
  ])('is refused where %s', async (_, change) => {
    const library = withNight(open(), { id: 'ffffffffffff' })
    const state = () => [contentsOf(library), readdirSync(outside), readFileSync(video)]
    const before = state()
    await expect(mergeBundle(library, await forged(change), UNWATCHED)).rejects.toThrow('damaged')
    expect(state()).toEqual(before)
  })

  test('cannot make the window show a file of this workstation', async () => {
    const path = await forged((files, manifest) => {
      withChannel('psg-0-0.f32')(files, manifest)
      const shown = { stream: 0, codec: 'h264', framesPerSecond: 5, playsAsItIs: true }
      manifest.night.contents.sound.parts = [
        { start: 0, end: 1, path: video, fingerprint: '0'.repeat(64), picture: shown },
      ]
    })
    const library = open()
    await mergeBundle(library, path, UNWATCHED)
    expect(JSON.stringify(openStudy(library, NIGHT))).not.toContain('private')
    await expect(new Pictures(library).fileOf(NIGHT, 0, null)).rejects.toThrow('no video')
  })
})

describe('an imported set', () => {
  function setWith(file) {
    const root = join(folder(), 'set')
    mkdirSync(root)
    copyFileSync(video, join(root, '..own.mp4'))
    symlinkSync(video, join(root, 'link.mp4'))
    symlinkSync(outside, join(root, 'clips'))
    symlinkSync('..own.mp4', join(root, 'alias.mp4'))
    writeFileSync(join(root, 'labels.csv'), `file,label,source\n..own.mp4,a,S\n${file},b,S\n`)
    symlinkSync(root, `${root}-link`)
    return `${root}-link`
  }

  test.each([
    ['an absolute path', video],
    ['a path that climbs out', `../../${outside.split('/').at(-1)}/private.mp4`],
    ['the same from Windows', `..\\..\\${outside.split('/').at(-1)}\\private.mp4`],
    ['a link', 'link.mp4'],
    ['a linked folder', 'clips/private.mp4'],
  ])('takes no clip from outside its folder by %s', async (_, file) => {
    await expect(importSet(open(), 'Set', setWith(file), UNWATCHED)).rejects.toThrow(
      `"${file}" lies outside`,
    )
  })

  test('may have links that stay inside it', async () => {
    const { counts } = await importSet(open(), 'Set', setWith('alias.mp4'), UNWATCHED)
    expect(counts.total).toBe(2)
  })
})
