import { useState, type JSX } from 'react'
import {
  MIN_COMPARED_NIGHTS,
  indexAgreement,
  indexPairs,
  type AcousticIndex,
  type CohortRow,
  type IndexPair,
} from '../../core/report/cohort'
import { index, percent } from '../../core/report/wording'
import { SEVERITY_NAMES } from '../../core/severity/classes'
import { formatDuration } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { Chart } from '../charts/Chart'
import { openNight, showScreen } from '../night/open'
import { runJob } from '../shell/bridge'
import { Select } from '../shell/fields'
import { attempt } from '../shell/messages'
import { saveAs } from '../shell/save-as'
import { SortedTable, type Column } from '../shell/SortedTable'
import { useAnswer } from '../shell/use-answer'
import { NIGHT_COLUMNS, NONE } from '../studies/StudyTable'

const INDICES: [AcousticIndex, string][] = [
  ['apneasPerHour', 'Acoustic apneas per hour'],
  ['postApneaPerHour', 'Post-apnea index'],
]

function figureColumn(
  name: string,
  of: (row: CohortRow) => number | null,
  format: (value: number) => string,
): Column<CohortRow> {
  const cell = (row: CohortRow): JSX.Element | string => {
    const value = of(row)
    return value === null ? NONE : format(value)
  }
  return { name, isNumber: true, sortKey: (row) => of(row) ?? -1, cell }
}

const COLUMNS: Column<CohortRow>[] = [
  ...NIGHT_COLUMNS,
  {
    name: 'Judged',
    isNumber: true,
    sortKey: ({ judgedSeconds }) => judgedSeconds,
    cell: ({ judgedSeconds, timeBase }) =>
      `${formatDuration(judgedSeconds)}${timeBase === 'sleep' ? ' of sleep' : ''}`,
  },
  figureColumn('AHI', ({ ahi }) => ahi, index),
  {
    name: 'PSG’s class',
    sortKey: ({ ahi }) => ahi ?? -1,
    cell: ({ severity }) => (severity ? SEVERITY_NAMES[severity] : NONE),
  },
  {
    name: 'Apneas/h',
    isNumber: true,
    sortKey: ({ apneasPerHour }) => apneasPerHour ?? -1,
    cell: ({ apneasPerHour, reason }) =>
      apneasPerHour === null ? (
        <span className="badge warning" title={reason ?? ''}>
          No figure
        </span>
      ) : (
        index(apneasPerHour)
      ),
  },
  figureColumn('Post-apnea/h', ({ postApneaPerHour }) => postApneaPerHour, index),
  figureColumn('Snoring', ({ snoringShare }) => snoringShare, percent),
  figureColumn('Heard by a rater', ({ heardShare }) => heardShare, percent),
]

const readCohort = (): Promise<CohortRow[]> => runJob('Reading the cohort', 'readCohort')

function open({ id }: CohortRow): void {
  attempt(openNight(id).then(() => showScreen('report')))
}

function point({ row, ahi, acoustic }: IndexPair, x: number, y: number): JSX.Element {
  return (
    <circle key={row.id} className="point opens" cx={x} cy={y} r={5.5} onClick={() => open(row)}>
      <title>{`${row.patient}: AHI ${index(ahi)}, from the sound ${index(acoustic)}`}</title>
    </circle>
  )
}

function Plots({ pairs, name }: { pairs: readonly IndexPair[]; name: string }): JSX.Element {
  const agreement = indexAgreement(pairs)
  const top =
    10 *
    Math.ceil(Math.max(30, ...pairs.flatMap(({ ahi, acoustic }) => [ahi + 1, acoustic + 1])) / 10)
  const lines = agreement ? [agreement.bias, ...agreement.limits] : []
  const differences = [0, ...lines, ...pairs.map(({ ahi, acoustic }) => acoustic - ahi)]
  const [low, high] = [Math.min(...differences), Math.max(...differences)]
  const spare = 2 + 0.1 * (high - low)
  return (
    <div className="cards wide">
      <section className="card stack" aria-label="Scatter plot">
        <div className="row">
          <h2 className="spacer">Against the AHI</h2>
          <small>
            {agreement &&
              Number.isFinite(agreement.correlation) &&
              `r = ${agreement.correlation.toFixed(2)}. `}
            The dashed line is equality.
          </small>
        </div>
        <Chart
          label={`${name} against the AHI`}
          x={{ name: 'The PSG’s AHI', low: 0, high: top }}
          y={{ name, low: 0, high: top }}
        >
          {(x, y) => (
            <>
              <path className="guide" d={`M${x(0)} ${y(0)}L${x(top)} ${y(top)}`} />
              {pairs.map((pair) => point(pair, x(pair.ahi), y(pair.acoustic)))}
            </>
          )}
        </Chart>
      </section>
      <section className="card stack" aria-label="Bland–Altman plot">
        <div className="row">
          <h2 className="spacer">Bland–Altman</h2>
          <small>
            {agreement
              ? `Mean ${agreement.bias.toFixed(1)}; 95% limits ${agreement.limits.map((limit) => limit.toFixed(1)).join(' to ')}`
              : `The limits need ${MIN_COMPARED_NIGHTS} nights.`}
          </small>
        </div>
        <Chart
          label="Difference against mean"
          x={{ name: 'The mean of the two', low: 0, high: top }}
          y={{ name: 'Sound less AHI', low: low - spare, high: high + spare }}
        >
          {(x, y) => (
            <>
              {lines.map((value, i) => (
                <path
                  key={i}
                  className={i === 0 ? 'stroke' : 'guide'}
                  d={`M${x(0)} ${y(value)}H${x(top)}`}
                />
              ))}
              {pairs.map((pair) =>
                point(pair, x((pair.ahi + pair.acoustic) / 2), y(pair.acoustic - pair.ahi)),
              )}
            </>
          )}
        </Chart>
      </section>
    </div>
  )
}

export function CohortScreen(): JSX.Element {
  const rows = useAnswer(readCohort)
  const [which, setWhich] = useState<AcousticIndex>('apneasPerHour')
  const pairs = indexPairs(rows ?? [], which)
  const save = (): Promise<void> =>
    saveAs('Export the cohort', 'cohort.csv', (path) =>
      runJob('Exporting', 'exportCohort', path).then(() => 'the table'),
    )
  if (!rows?.length)
    return (
      <main className="page">
        {rows && (
          <div className="blank-state">
            <h2>No night yet</h2>
            <p className="muted">Each night that you import shows here, with its figures.</p>
          </div>
        )}
      </main>
    )
  return (
    <main className="page">
      <div className="stack centred">
        <div className="row">
          <h2>Cohort</h2>
          <span className="muted spacer">
            {counted(rows.length, 'night')}; {pairs.length}{' '}
            {pairs.at(0)?.row.synthetic && 'synthetic '}with both an AHI and an acoustic index.
            Sound misses most hypopneas, so it runs lower.
          </span>
          <Select bare label="Acoustic index" value={which} options={INDICES} onChange={setWhich} />
          <button onClick={() => attempt(save())}>Export as CSV…</button>
        </div>
        {pairs.length > 0 && (
          <Plots pairs={pairs} name={INDICES.find(([id]) => id === which)?.[1] ?? ''} />
        )}
        <div className="card flush">
          <SortedTable columns={COLUMNS} rows={rows} sortedBy="AHI" onOpen={open} />
        </div>
      </div>
    </main>
  )
}
