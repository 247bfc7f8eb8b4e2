import { expect, test } from 'vitest'
import { eventsOf, lines, read, stagesOf } from '../../../../test/scoring-files'
import { TableError } from './any-table'

test.each([
  ['ends', ['label,from,to', 'Apnea,990,1002.5', 'Snore,1020,1021']],
  [
    'milliseconds',
    ['Onset (ms);Length (ms);Type', '990.000;12.500;Apnea', '1.020.000;1.000;Snore'],
  ],
  ['thousands marks', ['Start,Duration,Event', '990,12.5,Apnea', '"1,020",1,Snore']],
  [
    'elapsed times',
    ['Elapsed time;Duration;Event', '0:16:30;0:00:12,5;Apnea', '0:17:00;0:00:01;Snore'],
  ],
  [
    'a stage beside each event',
    ['Epoch,Stage,Start,Dur,Event', '34,N2,990,12.5,Apnea', '35,N2,1020,1,Snore'],
  ],
  ['a row of units', ['Start,Duration,Event', '[min],ms,', '16.5,12500,Apnea', '17,1000,Snore']],
  ['no header', ['1;Apnea;990;12,5', '2;Snore;1020;1']],
  ['unknown headers', ['a,b,c', '990,12.5,Apnea', '1020,1,Snore']],
  [
    'notes around it',
    ['Patient ID;123', 'Start;Duration;Event', '990;12.5;Apnea', '1020;1;Snore', 'Total;13.5'],
  ],
])('reads a table with %s', (_, rows) => {
  const scoring = read(lines(rows))
  expect([eventsOf(scoring), scoring.stages]).toEqual([
    [
      ['apnea', 990, 1002.5],
      ['snore', 1020, 1021],
    ],
    [],
  ])
})

test.each([
  ['numbered epochs', ['Epoch,Stage', '1,W', '2,N2', '3,REM']],
  ['changes', ['Zeit;Stadium', '23:59:30;Wach', '00:00:00;N2', '00:00:30;REM']],
  ['codes', ['start,duration,stage', '0,30,0', '30,30,2', '60,30,5']],
])('reads a hypnogram of %s', (_, rows) => {
  expect(stagesOf(read(lines(rows)))).toEqual([
    ['W', 0, 30],
    ['N2', 30, 60],
    ['REM', 60, 90],
  ])
})

test('says so where it guessed the times or the codes', () => {
  expect(read(lines('a,b,c', '990,12.5,Apnea')).warnings).toEqual([
    expect.stringContaining('guessed'),
  ])
  expect(read(lines('Epoch,Stage', '1,0', '2,4')).warnings).toEqual([
    expect.stringContaining('4 REM'),
  ])
})

test('a table that cannot be guessed reaches the preview, and the choice serves its layout', () => {
  let error
  try {
    read(lines('p;q;r', '10;X1;25', '40;X2;52'))
  } catch (thrown) {
    error = thrown
  }
  expect(error).toBeInstanceOf(TableError)
  const { layoutKey, headers, rows, columns } = JSON.parse(JSON.stringify(error.table))
  expect([headers, rows[0]]).toEqual([
    ['p', 'q', 'r'],
    ['10', 'X1', '25'],
  ])

  const layouts = { [layoutKey]: { ...columns, label: 1 } }
  const another = read(lines('P,Q,R', '5,X1,9', '15,X3,19'), { layouts })
  expect(another.events[0]).toEqual({ type: 'other', start: 5, end: 9, label: 'X1' })
  expect([another.table.columns, another.warnings]).toEqual([layouts[layoutKey], []])
})

test.each([
  [
    [
      'Patient: Doe',
      'Name,Patient ID,Start,Duration,Event',
      'Doe,X77,1,10,Apnea',
      'Doe,X77,20,10,Apnea',
      'Doe',
    ],
  ],
  [['Patient;Doe', 'Doe;X77;1;10;Apnea', 'Doe;X77;20;10;Apnea']],
])('nothing of the patient is in the result', (rows) => {
  const scoring = read(lines(rows))
  expect(scoring.events).toHaveLength(2)
  expect(JSON.stringify(scoring)).not.toMatch(/doe|x77/i)
})

test.each([
  [['1,10,Apnea', '20,12,5,Apnea', '50,10,Apnea'], /^line 3 has 4 cells/],
  [['1,10,Apnea', '#REF!,12,Apnea', '50,10,Apnea'], /^line 3 gives the start as "#REF!"/],
  [['1,10,Apnea', '20,-3,Apnea'], /^line 3 ends 3 s before it starts/],
  [['1,10,Apnea', '1e12,3,Apnea'], /^line 3 lies over a month/],
  [['0.95,10,Apnea', '0.96,10,Apnea', '0.97,10,Apnea'], /numbers of days/],
  [['1,10,"Apnea', '20,10,Apnea', '40,10,Apnea"'], /^line 2 opens a quotation mark/],
])('refuses the rows %j', (rows, message) => {
  expect(() => read(lines('Start,Duration,Event', rows))).toThrow(message)
})
