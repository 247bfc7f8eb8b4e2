import { useCallback, useEffect, type JSX } from 'react'
import { SPECTROGRAM_ROWS, heightOfHz } from '../../core/dsp/spectrogram-scale'
import { SPECTROGRAM_COLUMNS, TILE_COLUMNS, tileRange } from '../../core/model/tiles'
import { useNight } from '../night/store'
import { useView } from '../night/view'
import { COARSER_LEVELS, levelFor, tileAt, tileKey, tilesOver, wishesFor } from './addresses'
import { Canvas, scaleOf, type Surface } from './Canvas'
import { SILENCE_COLOUR, spectrogramImage } from './spectrogram-image'
import { TileCache, useArrivals } from './tiles'

const TRACK = 'spectrogram'

/** Columns of 2 ms. Finer ones would only repeat each other. */
const FINEST_LEVEL = 2
const PIXELS_PER_COLUMN = 1.5
const MARKED_HZ = [250, 1000, 4000]

const images = new TileCache<ImageBitmap>(96, (image) => image.close())

export function Spectrogram({ gain }: { gain: number }): JSX.Element {
  const study = useNight((night) => night.study)
  const range = useView((view) => view.range)
  const version = useArrivals((counts) => counts[TRACK])
  useEffect(() => () => images.wish(TRACK, []), [])

  const paint = useCallback(
    ({ context, width, height }: Surface) => {
      const level = levelFor(
        range,
        (width / PIXELS_PER_COLUMN) * (TILE_COLUMNS / SPECTROGRAM_COLUMNS),
        FINEST_LEVEL,
      )
      const x = scaleOf(range, width)
      images.wish(
        TRACK,
        wishesFor(gain, range, level, (tile) =>
          spectrogramImage(study, tileRange(tile), SPECTROGRAM_COLUMNS, gain),
        ),
      )
      for (const tile of tilesOver(range, level)) {
        const own = tileRange(tile)
        const [left, right] = [
          Math.max(0, Math.round(x(own.start))),
          Math.min(width, Math.round(x(own.end))),
        ]
        context.fillStyle = SILENCE_COLOUR
        if (!images.get(tileKey(gain, tile))) context.fillRect(left, 0, right - left, height)
        for (let coarser = 0; coarser <= COARSER_LEVELS; coarser++) {
          const standIn = tileAt((own.start + own.end) / 2, level + coarser)
          const image = images.get(tileKey(gain, standIn))
          if (!image) continue
          const { start, end } = tileRange(standIn)
          const column = scaleOf({ start: x(start), end: x(end) }, SPECTROGRAM_COLUMNS)
          // At about a pixel to each value, smoothing costs much and shows nothing.
          context.imageSmoothingEnabled =
            column(1) - column(0) < 0.4 || height > 2 * SPECTROGRAM_ROWS
          context.drawImage(
            image,
            column(left),
            0,
            column(right) - column(left),
            SPECTROGRAM_ROWS,
            left,
            0,
            right - left,
            height,
          )
          break
        }
      }
    },
    [study, range, gain],
  )

  return (
    <>
      <Canvas paint={paint} version={version} label="Spectrogram" />
      {MARKED_HZ.map((hz) => (
        <span
          key={hz}
          className="frequency"
          aria-hidden
          style={{ bottom: `${100 * heightOfHz(hz)}%` }}
        >
          {hz < 1000 ? `${hz} Hz` : `${hz / 1000} kHz`}
        </span>
      ))}
    </>
  )
}
