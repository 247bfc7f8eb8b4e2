// Runs in the window, and times what the benchmark does to it.
/* global window, document, requestAnimationFrame */

const nextFrame = () => new Promise(requestAnimationFrame)

/** Chromium reports an event only from this delay on, and in steps of 8 ms. */
const LEAST_REPORTED_MS = 16

const paintedAfterMs = new Map()
new PerformanceObserver((list) => {
  for (const { name, startTime, duration } of list.getEntries()) {
    if (name === 'keydown') paintedAfterMs.set(Math.round(startTime), duration)
  }
}).observe({ type: 'event', durationThreshold: LEAST_REPORTED_MS })

let keyTimes = []
let sharpAfterMs = Promise.resolve(0)

/** Until the frame after the one that holds the last missing tile. */
async function untilSharp({ timeStamp }) {
  const tracks = document.querySelector('[data-tiled]')
  await nextFrame()
  do await nextFrame()
  while (tracks.ariaBusy === 'true')
  await nextFrame()
  return performance.now() - timeStamp
}

window.addEventListener('keydown', ({ timeStamp }) => keyTimes.push(Math.round(timeStamp)), true)
window.addEventListener('pointerup', (event) => (sharpAfterMs = untilSharp(event)), true)

window.probe = {
  async idleFrameMs() {
    const start = await nextFrame()
    for (let i = 1; i < 120; i++) await nextFrame()
    return ((await nextFrame()) - start) / 120
  },

  /** For each key since the last call: from the press until its frame was on the screen. */
  takeKeysMs() {
    const delays = keyTimes.map((time) => paintedAfterMs.get(time) ?? LEAST_REPORTED_MS)
    keyTimes = []
    return delays
  },

  sharpAfterMs: () => sharpAfterMs,

  /** How far the picture is from the playhead, at each frame. */
  async pictureLagsMs(nightSeconds, frames) {
    const lags = []
    for (let i = 0; i < frames; i++) {
      await nextFrame()
      const playhead = document.querySelector('.playhead')
      const video = document.querySelector('video[data-start]')
      const { left, width } = document.querySelector('.overview-window').style
      if (!playhead?.style.translate) continue
      const percent =
        parseFloat(left) + (parseFloat(width) * parseFloat(playhead.style.translate)) / 100
      lags.push(
        1000 *
          Math.abs(
            Number(video.dataset.start) + video.currentTime - (percent / 100) * nightSeconds,
          ),
      )
    }
    return lags
  },
}
