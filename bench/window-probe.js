// Runs in the window, and times what the benchmark does to it.
/* global window, document, requestAnimationFrame, scheduler */

const nextFrame = () => new Promise(requestAnimationFrame)

/** Chromium reports an event only from this delay on, and in steps of 8 ms. */
const LEAST_REPORTED_MS = 16

const shownAfterMs = new Map()
new PerformanceObserver((list) => {
  for (const { name, startTime, duration } of list.getEntries()) {
    if (name === 'keydown') shownAfterMs.set(Math.round(startTime), duration)
  }
}).observe({ type: 'event', durationThreshold: LEAST_REPORTED_MS })

let keys = []
let sharpAfterMs = Promise.resolve(0)

/** The first task after a frame's callbacks runs once the page has laid it out and painted it. */
async function nextPaint() {
  await nextFrame()
  await scheduler.postTask(() => null, { priority: 'user-blocking' })
}

/** Until the paint that holds the last missing tile. */
async function untilSharp({ timeStamp }) {
  const tracks = document.querySelector('[data-tiled]')
  await nextPaint()
  await nextFrame()
  while (tracks.ariaBusy === 'true') await nextFrame()
  await scheduler.postTask(() => null, { priority: 'user-blocking' })
  return performance.now() - timeStamp
}

async function timeKey({ timeStamp }) {
  await nextPaint()
  keys.push({ timeStamp, painted: performance.now() - timeStamp })
}

window.addEventListener('keydown', timeKey, true)
window.addEventListener('pointerup', (event) => (sharpAfterMs = untilSharp(event)), true)

window.probe = {
  async idleFrameMs() {
    const start = await nextFrame()
    for (let i = 1; i < 120; i++) await nextFrame()
    return ((await nextFrame()) - start) / 120
  },

  /** For each key since the last call: until its frame was painted, and until that was on the screen. */
  takeKeysMs() {
    const taken = keys
    keys = []
    return {
      painted: taken.map(({ painted }) => painted),
      shown: taken.map(
        ({ timeStamp }) => shownAfterMs.get(Math.round(timeStamp)) ?? LEAST_REPORTED_MS,
      ),
    }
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
      const progress = playhead?.getAnimations()[0]?.effect.getComputedTiming().progress
      if (!progress) continue
      const percent = parseFloat(left) + parseFloat(width) * progress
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
