import { setImmediate } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import { formatTimeLeft } from '../time/time-left'
import { QueueRun } from './queue-run'

/** A queue whose nights end when the test says so. */
function queueOf(keys, atOnce, settle = () => {}) {
  let waiting = keys.map((key) => ({ key, kind: key === 'labels' ? key : 'night' }))
  const [underWay, outcomes, shown] = [new Map(), {}, []]
  const view = () => {
    const imported = Object.keys(outcomes).length
    return { next: waiting, waiting: waiting.length, imported, alreadyHad: 0, failed: 0 }
  }
  const host = {
    importNight: ({ key }, signal, onProgress) =>
      new Promise((resolve, reject) => {
        underWay.set(key, { resolve, reject, onProgress })
        signal.addEventListener('abort', () => reject(new Error('Cancelled')))
      }).finally(() => underWay.delete(key)),
    settle({ key }, outcome) {
      settle()
      outcomes[key] = outcome
      waiting = waiting.filter((night) => night.key !== key)
      return view()
    },
    show: (progress) => shown.push(progress),
  }
  const run = new QueueRun(host, view(), atOnce)
  const end = async (key, why) => {
    if (why) underWay.get(key).reject(new Error(why))
    else underWay.get(key).resolve({ study: key, isNew: true, warnings: [] })
    await setImmediate()
    return [...underWay.keys()]
  }
  return { run, finished: run.work(), end, view, underWay, outcomes, shown }
}

test('several nights run at once, past a failure, and labels wait for all the others', async () => {
  const { finished, end, underWay, outcomes } = queueOf(['a', 'b', 'c', 'labels'], 2)
  expect([...underWay.keys()]).toEqual(['a', 'b'])
  expect(await end('b', 'It is damaged.')).toEqual(['a', 'c'])
  expect(await end('c')).toEqual(['a'])
  expect(await end('a')).toEqual(['labels'])
  await end('labels')
  await finished
  expect(outcomes).toMatchObject({ a: { study: 'a' }, b: { why: 'It is damaged.' } })
})

test('the number at once can change meanwhile, and a stop fails no night', async () => {
  const { run, finished, end, view, outcomes } = queueOf(['a', 'b', 'c', 'd', 'e'], 1)
  run.update(view(), 3)
  expect(await end('a')).toEqual(['b', 'c', 'd'])
  run.update(view(), 1)
  expect(await end('b')).toEqual(['c', 'd'])
  run.stop()
  await finished
  expect(Object.keys(outcomes)).toEqual(['a', 'b'])
})

test('where an outcome cannot be kept, the queue stops and says why', async () => {
  const { finished, end } = queueOf(['a', 'b', 'c'], 2, () => {
    throw new Error('The disk is full.')
  })
  const failure = expect(finished).rejects.toThrow('The disk is full.')
  expect(await end('a')).toEqual([])
  await failure
})

test('the time left goes by the nights that took time', async () => {
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0)
  const { end, underWay, shown } = queueOf(['a', 'b', 'c', 'd'], 1)
  await end('a', 'It is empty.')
  expect(shown.at(-1).secondsLeft).toBeNull()
  await end('b')
  clock.mockReturnValue(3 * 3600e3)
  underWay.get('c').onProgress({ share: 0.5 })
  clock.mockRestore()
  expect(shown.at(-1).share).toBe(2.5 / 4)
  expect(formatTimeLeft(shown.at(-1).secondsLeft)).toBe('about 3 h left')
})
