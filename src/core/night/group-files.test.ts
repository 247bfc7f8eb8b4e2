import { expect, test } from 'vitest'
import { groupIntoNights } from './group-files'

const KINDS = { mp4: 'media', edf: 'psg', txt: 'scoring' }

/** "folder/name.mp4 HOURS DAY": a night of 8 h with no clock, unless it says otherwise. */
function fileOf(text) {
  const [path, hours = 8, day] = text.split(' ')
  const folders = ['lab', ...path.split('/')]
  const [name, extension] = folders.pop().split('.')
  const start = day ? Date.UTC(2024, 4, +day, 22) / 1000 : null
  return { text, kind: KINDS[extension], folders, name, start, duration: hours * 3600 }
}

function expectGroups(nights, leftOver = []) {
  const groups = groupIntoNights([...nights.flat(), ...leftOver].reverse().map(fileOf))
  const sorted = (files) => files.map((file) => file.text ?? file).sort()
  expect(groups.nights.map(sorted).sort()).toEqual(nights.map(sorted).sort())
  expect(sorted(groups.leftOver)).toEqual(sorted(leftOver))
}

test.each(
  Object.entries({
    'a folder for each night': [
      ['a/room.mp4', 'a/psg.edf', 'a/export/events.txt', 'a/export/stages.txt'],
      ['b/cam_9.mp4 4', 'b/cam_10.mp4 4', 'b/psg.edf'],
    ],
    'a folder for each kind of file': [
      ['video/P1.mp4', 'edf/P1.edf', 'scored/P1_events.txt'],
      ['video/P10.mp4', 'edf/P10.edf', 'scored/P10_events.txt'],
    ],
    'parts named after their patients': [
      ['P01_1.mp4 4', 'P01_2.mp4 4', 'P01.edf'],
      ['P02_1.mp4 4', 'P02_2.mp4 4', 'P02.edf'],
    ],
    'short nights with namesakes': [
      ['nap1.mp4 1', 'nap1.txt'],
      ['nap2.mp4 1', 'nap2.txt'],
    ],
    'dates in the names, past midnight': [
      ['20240530_220000.mp4 3', '20240531_010000.mp4 3', 'x.edf 8 30'],
      ['20240531_220000.mp4 3', '20240601_010000.mp4 3', 'y.edf 8 31'],
    ],
    'clocks alone': [
      ['clip1.mp4 2 1', 'x.edf 8 1', 'q.txt 8 1'],
      ['clip2.mp4 2 2', 'y.edf 8 2', 'r.txt 8 2'],
    ],
    'two whole nights with nothing else': [['night1.mp4 7'], ['night2.mp4 7']],
    'a camera with a wrong clock beside its PSG': [['a/room.mp4 8 1', 'a/psg.edf 8 20']],
    'a PSG of another date in another folder': [['a/room.mp4 8 1'], ['b/psg.edf 8 20']],
  }),
)('%s', (_, nights) => expectGroups(nights))

test('a scoring that fits two nights alike, or none, is left over', () => {
  expectGroups([['a/room.mp4'], ['b/room.mp4']], ['events.txt'])
  expectGroups([['a/room.mp4 8 1']], ['b/events.txt 8 20'])
})
