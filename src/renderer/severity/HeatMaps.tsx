import { useCallback, useState, type JSX } from 'react'
import { ENERGY_LEVELS, type CyclicSpectrum, type NightFeatures } from '../../core/severity/types'
import { Chart } from '../charts/Chart'
import { runJob } from '../shell/bridge'
import { Notice } from '../shell/fields'
import { attempt } from '../shell/messages'
import { Canvas, type Surface } from '../timeline/Canvas'
import { rampColour } from '../timeline/spectrogram-image'

/** Both maps span powers of ten, so their colours go by the logarithm. */
const DECADES = { transitions: 5, spectrum: 2 }

function heat(share: number, decades: number): number {
  return Math.max(0, 1 + Math.log10(share) / decades)
}

function Transitions({ table }: { table: readonly (readonly number[])[] }): JSX.Element {
  return (
    <table className="transitions">
      <thead>
        <tr>
          <th>From ↓ to →</th>
          {ENERGY_LEVELS.map((level) => (
            <th key={level} scope="col">
              {level}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {table.map((row, from) => (
          <tr key={from}>
            <th scope="row">{ENERGY_LEVELS[from]}</th>
            {row.map((share, to) => {
              const warmth = heat(share, DECADES.transitions)
              return (
                <td
                  key={to}
                  className="number"
                  style={{
                    background: `rgb(${rampColour(warmth).join(' ')})`,
                    color: warmth > 0.58 ? '#000' : '#fff',
                  }}
                >
                  {Number((100 * share).toPrecision(2))}%
                </td>
              )
            })}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

/** On a logarithmic axis, where the slow rhythm of apneas has room beside that of breaths. */
function Spectrum({
  cyclic: { frequenciesHz, cyclicHz, magnitudes },
}: {
  cyclic: CyclicSpectrum
}): JSX.Element {
  const stepHz = cyclicHz[1] - cyclicHz[0]
  const [low, high] = [cyclicHz[0] || stepHz, cyclicHz[cyclicHz.length - 1]].map(Math.log10)
  const paint = useCallback(
    ({ context, width, height }: Surface) => {
      const peak = magnitudes.reduce((most, value) => Math.max(most, value), Number.MIN_VALUE)
      const lineAt = (x: number): number =>
        Math.round((10 ** (low + ((high - low) * x) / width) - cyclicHz[0]) / stepHz)
      const rowHeight = height / frequenciesHz.length
      for (let band = 0; band < frequenciesHz.length; band++) {
        const row = magnitudes.subarray(band * cyclicHz.length, (band + 1) * cyclicHz.length)
        for (let x = 0; x < width; x++) {
          const strongest = Math.max(...row.subarray(lineAt(x), lineAt(x + 1) + 1))
          context.fillStyle = `rgb(${rampColour(heat(strongest / peak, DECADES.spectrum)).join(' ')})`
          context.fillRect(
            x,
            Math.floor(height - (band + 1) * rowHeight),
            1,
            Math.ceil(rowHeight) + 1,
          )
        }
      }
    },
    [frequenciesHz, cyclicHz, magnitudes, stepHz, low, high],
  )
  const up = {
    name: 'Frequency, kHz',
    low: 0,
    high: (frequenciesHz[frequenciesHz.length - 1] + frequenciesHz[0]) / 1000,
  }
  return (
    <Chart
      label="The cyclic spectrum"
      x={{ name: 'Cyclic frequency, Hz', low, high, isLogarithmic: true }}
      y={up}
    >
      {(x, y) => (
        <foreignObject
          x={x(low)}
          y={y(up.high)}
          width={x(high) - x(low)}
          height={y(0) - y(up.high)}
        >
          <Canvas paint={paint} label="The cyclic spectrum" />
        </foreignObject>
      )}
    </Chart>
  )
}

/** What the severity model hears in one night. */
export function HeatMaps({ studyId }: { studyId: string }): JSX.Element {
  const [found, setFound] = useState<NightFeatures>()
  return (
    <section className="stack" aria-label="The night’s rhythm">
      <h2>The night’s rhythm</h2>
      {!found && (
        <>
          <p className="muted">What a severity model goes by. It is measured once, and kept.</p>
          <button
            onClick={() =>
              attempt(
                runJob('Measuring the night’s rhythm', 'severityFeatures', studyId).then(setFound),
              )
            }
          >
            Show the heat maps
          </button>
        </>
      )}
      {found?.reason && (
        <Notice>
          <p>{found.reason}</p>
        </Notice>
      )}
      {found?.features && (
        <>
          <small>{found.features.scopeNote}</small>
          <h3>Steps between levels of energy</h3>
          <Transitions table={found.features.transitions} />
          <h3>Cyclic spectrum</h3>
          <Spectrum cyclic={found.features.cyclic} />
          <small>Lighter is stronger. Apneas recur under 0.05 Hz, and breaths near 0.25 Hz.</small>
        </>
      )}
    </section>
  )
}
