import { expect, onTestFinished, test, vi } from 'vitest'
import { logFault } from './log'

function logged(fault) {
  const spy = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => spy.mockRestore())
  logFault(fault)
  return spy.mock.lastCall.join()
}

test('the log has a fault’s kind and place, and none of its words', () => {
  const fault = new TypeError('Jane Doe\n    at Jane Doe’s', { cause: new Error('Jane Doe') })
  const text = logged(Object.assign(fault, { code: 'EMFILE', path: '/nights/Jane Doe.edf' }))
  expect(text).toMatch(/^TypeError EMFILE\n +at .*log\.test\.ts/)
  expect(text + logged('Jane Doe')).not.toContain('Jane')
})
