import { formatTimeOfDay } from '../time/wall-clock'
import type { NightPlan } from './plan'
import { chestRise } from './psg'

export const PICTURE = { width: 320, height: 180, framesPerSecond: 4 }

/** Three dots by five: each octal digit is a row. Not every ffmpeg can draw text. */
const GLYPHS: Record<string, number> = {
  ...Object.fromEntries(
    [
      0o75557, 0o26227, 0o71747, 0o71317, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717,
    ].entries(),
  ),
  ':': 0o02020,
  S: 0o34216,
  Y: 0o55222,
  N: 0o65555,
  T: 0o72222,
  H: 0o55755,
  E: 0o74647,
  I: 0o72227,
  C: 0o34443,
}
const DOT = 3

/** One byte a pixel, from black to white. */
class GreyPicture {
  readonly pixels = new Uint8Array(PICTURE.width * PICTURE.height)

  box(left: number, top: number, width: number, height: number, grey: number): void {
    for (let y = top; y < top + height; y++) {
      this.pixels.fill(grey, y * PICTURE.width + left, y * PICTURE.width + left + width)
    }
  }

  /** The upper half of an ellipse that stands on the row `base`. */
  mound(centre: number, base: number, halfWidth: number, height: number, grey: number): void {
    for (let rise = 0; rise < height; rise++) {
      const half = Math.round(halfWidth * Math.sqrt(1 - (rise / height) ** 2))
      this.box(centre - half, base - rise, 2 * half, 1, grey)
    }
  }

  write(text: string, left: number, top: number): void {
    for (const [index, character] of [...text].entries()) {
      for (let dot = 0; dot < 15; dot++) {
        if (((GLYPHS[character] >> (14 - dot)) & 1) === 0) continue
        this.box(
          left + (4 * index + (dot % 3)) * DOT,
          top + Math.floor(dot / 3) * DOT,
          DOT,
          DOT,
          225,
        )
      }
    }
  }
}

/** A bed under an infrared lamp, whose blanket rises with each breath, and the time since the start. */
export function* renderPictures(plan: NightPlan): Generator<Uint8Array> {
  for (let frame = 0; frame < Math.floor(plan.duration * PICTURE.framesPerSecond); frame++) {
    const time = frame / PICTURE.framesPerSecond
    const picture = new GreyPicture()
    picture.box(0, 0, PICTURE.width, 150, 38)
    picture.box(0, 150, PICTURE.width, 30, 26)
    picture.box(26, 78, 8, 84, 70)
    picture.box(286, 104, 8, 58, 70)
    picture.box(34, 124, 252, 20, 96)
    picture.mound(68, 123, 32, 13, 170)
    picture.mound(74, 114, 16, 22, 135)
    picture.mound(220, 123, 62, 19, 118)
    picture.mound(146, 123, 58, 24 + 14 * chestRise(plan, time), 118)
    picture.write('SYNTHETIC', 10, 10)
    picture.write(formatTimeOfDay(time), 216, 10)
    yield picture.pixels
  }
}
