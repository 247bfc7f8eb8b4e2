// Runs in the window, and times what the benchmark of a large library does to it.
/* global window, document, requestAnimationFrame, scheduler, MutationObserver */

const nextFrame = () => new Promise(requestAnimationFrame)

/** The first task after a frame's callbacks runs once the page has laid it out and painted it. */
const painted = () => scheduler.postTask(() => null, { priority: 'user-blocking' })

const nextInput = () =>
  new Promise((resolve) => {
    for (const type of ['keydown', 'pointerup'])
      window.addEventListener(type, resolve, { capture: true, once: true })
  })

async function untilPainted(selector, text) {
  do await nextFrame()
  while (!document.querySelector(selector)?.textContent.includes(text))
  await painted()
}

function untilSaved() {
  const badge = document.querySelector('.save-state')
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (badge.dataset.state !== 'Saved') return
      observer.disconnect()
      resolve()
    })
    observer.observe(badge, { attributes: true })
  })
}

async function afterInputMs(until) {
  const { timeStamp } = await nextInput()
  await until()
  return performance.now() - timeStamp
}

async function callMs(name, ...args) {
  const startedMs = performance.now()
  const outcome = await window.stertor.call(name, args)
  if ('failure' in outcome) throw new Error(outcome.failure)
  return performance.now() - startedMs
}

let isWatching = false

async function watchFrames() {
  const lengths = []
  for (let last = performance.now(); isWatching; last += lengths.at(-1)) {
    await nextFrame()
    lengths.push(performance.now() - last)
  }
  return lengths
}

/** As a rater would, whatever screen is on show. */
async function watchSaves(studyId, edit, pauseMs) {
  const delays = []
  while (isWatching) {
    const made = { ...edit, id: crypto.randomUUID(), atMs: Date.now() }
    delays.push(await callMs('saveEdits', studyId, [made]))
    await new Promise((resolve) => setTimeout(resolve, pauseMs))
  }
  return delays
}

// Each `expect…` and `watch` starts a measurement, whose result is `probe.result`.
window.probe = {
  untilPainted,
  callMs,

  expectPainted(selector, text) {
    this.result = afterInputMs(() => untilPainted(selector, text))
  },

  expectSaved() {
    const saved = untilSaved()
    this.result = afterInputMs(() => saved)
  },

  watch(...saving) {
    isWatching = true
    this.result = Promise.all([watchFrames(), watchSaves(...saving)])
  },

  stopWatching() {
    isWatching = false
    return this.result
  },
}
