import { memo, useCallback, useEffect, type JSX } from 'react'
import type { LedgerEpisode } from '../../core/labels/ledger'
import { duration, midpoint } from '../../core/time/interval'
import { useNight } from '../night/store'
import { Canvas, scaleOf, type Surface } from '../timeline/Canvas'
import { SILENCE_COLOUR, spectrogramImage } from '../timeline/spectrogram-image'
import { TileCache, useArrivals } from '../timeline/tiles'

/** The same for all but the longest, so that a sound's length shows as its width. */
const SECONDS = 3
const COLUMNS = 96

const images = new TileCache<ImageBitmap>(400, (image) => image.close())

export const Thumbnail = memo(function Thumbnail({
  episode,
}: {
  episode: LedgerEpisode
}): JSX.Element {
  const study = useNight((night) => night.study)
  const key = `thumbnail/${episode.start}/${episode.end}`
  const version = useArrivals((counts) => counts[key])
  useEffect(() => () => images.wish(key, []), [key])

  const paint = useCallback(
    ({ context, width, height }: Surface) => {
      const half = Math.max(SECONDS, duration(episode) + 0.2) / 2
      const range = { start: midpoint(episode) - half, end: midpoint(episode) + half }
      const x = scaleOf(range, width)
      const image = images.get(key)
      images.wish(
        key,
        image ? [] : [{ key, isAhead: false, load: () => spectrogramImage(study, range, COLUMNS) }],
      )
      context.fillStyle = SILENCE_COLOUR
      context.fillRect(0, 0, width, height)
      if (image) context.drawImage(image, 0, 0, width, height)
      // Its neighbours are dimmed.
      context.globalAlpha = 0.6
      context.fillRect(0, 0, x(episode.start), height)
      context.fillRect(x(episode.end), 0, width, height)
    },
    [study, episode, key],
  )
  return (
    <span className="thumbnail" aria-hidden>
      <Canvas paint={paint} version={version} label="Spectrogram" />
    </span>
  )
})
