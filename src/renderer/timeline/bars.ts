import type { Columns } from '../../core/dsp/min-max'

/** One for each size of track, used again at every frame. */
const images = new Map<string, ImageData>()
const MAX_IMAGES = 12

function imageOf(width: number, height: number): ImageData {
  const key = `${width} ${height}`
  if (!images.has(key) && images.size >= MAX_IMAGES) images.clear()
  const image = images.get(key) ?? new ImageData(width, height)
  images.set(key, image)
  return image
}

/** `#rrggbb` as the four bytes of a pixel. */
function pixelOf(colour: string): number {
  const bytes = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16))
  return new Uint32Array(Uint8Array.of(...bytes, 255).buffer)[0]
}

interface Look {
  width: number
  height: number
  low: number
  high: number
  /** Values at which a faint line runs across. */
  grid: readonly number[]
  colours: { ground: string; grid: string; trace: string }
}

/**
 * A bar to each column, which reaches to its neighbour. Without a graphics card, setting the
 * pixels is several times quicker than filling the bars or stroking a noisy line.
 */
export function barsImage(
  { min, max }: Columns,
  { width, height, low, high, grid, colours }: Look,
): ImageData {
  const image = imageOf(width, height)
  const pixels = new Uint32Array(image.data.buffer).fill(pixelOf(colours.ground))
  const rowOf = (value: number): number =>
    Math.round(Math.min(1, Math.max(0, (high - value) / (high - low))) * (height - 1))
  for (const row of grid.map(rowOf))
    pixels.fill(pixelOf(colours.grid), row * width, (row + 1) * width)
  const trace = pixelOf(colours.trace)
  const thickness = Math.round(width / min.length)
  for (let x = 0; x < width; x++) {
    const i = Math.floor((x * min.length) / width)
    if (Number.isNaN(min[i])) continue
    const before = Math.max(0, i - 1)
    const top = rowOf(min[before] > max[i] ? min[before] : max[i])
    const bottom = Math.min(height, thickness + rowOf(max[before] < min[i] ? max[before] : min[i]))
    for (let row = top; row < bottom; row++) pixels[row * width + x] = trace
  }
  return image
}
