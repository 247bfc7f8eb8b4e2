import { expect, test } from 'vitest'
import { lines, read } from '../../../test/scoring-files'
import { readScoring } from './read-scoring'

test.each([
  ['nothing', ''],
  [
    'a README',
    lines('# Night 3', '', 'Scored for apnea, 12 hypopneas, by two people.', 'See page 4, 5, 6.'),
  ],
  ['JSON', JSON.stringify([{ start: 1, end: 12, type: 'apnea' }], null, 1)],
  [
    'JSON on one line',
    JSON.stringify([
      [1, 12, 'apnea'],
      [20, 32, 'apnea'],
    ]),
  ],
  ['a log', lines('2024-05-30 22:41:07,123 INFO started', '2024-05-30 22:41:09,456 WARN disk, 3')],
  [
    'a log in columns',
    lines('time,level,pid,message', '22:41:07,INFO,41,up', '22:41:09,INFO,41,down'),
  ],
  ['a playlist', lines('#EXTM3U', '#EXTINF:1200,part 1', 'a.mp4', '#EXTINF:1200,part 2', 'b.mp4')],
  ['subtitles', lines('1', '00:00:01,000 --> 00:00:02,000', 'Lights off', '')],
  ['a signal', lines('time,flow,spo2', '0,0.5,97', '0.04,0.6,97')],
  [
    'a list of clips',
    lines('file,label,source,seconds', 'a.flac,snore,1,2.5', 'b.flac,breath,2,1'),
  ],
  ['other XML', '<?xml version="1.0"?><settings><start>1</start></settings>'],
  ["Domino's flow", lines('Signal Type: Flow_TH_Type', 'Data:', '30.05.2024 20:59:00,000; 120')],
])('%s is no scoring', (_, text) => expect(read(text)).toBeNull())

function hugeFile(fill) {
  const source = {
    size: 8 * 2 ** 30,
    bytesRead: 0,
    read(_, length) {
      source.bytesRead += length
      return Buffer.alloc(length, fill)
    },
  }
  return source
}

test('only the head of a video is read', () => {
  const video = hugeFile('\0\0\0\x18ftypmp42')
  expect(readScoring(video, {})).toBeNull()
  expect(video.bytesRead).toBeLessThan(100_000)
})

test('an empty scoring says so', () => {
  expect(read('onset\tduration\ttrial_type\n').warnings).toEqual([
    'It holds no events and no stages.',
  ])
})
