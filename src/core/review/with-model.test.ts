import { expect, test } from 'vitest'
import { detectedAt } from '../../../test/raters'
import { DOUBTFUL } from './doubt'
import { withModel } from './with-model'

const EPISODE = detectedAt(1, 3)
const CALM = { score: 0.2, reason: '', oddness: 1 }

function reviewed(origin, proposed, chances, { episode = EPISODE, doubt = CALM, labClasses } = {}) {
  const [classes, probabilities] = [Object.keys(chances), Object.values(chances)]
  const heard = classes[probabilities.indexOf(Math.max(...probabilities))]
  const episodes = [{ episodeId: EPISODE.id, start: 1, end: 3, class: heard, probabilities }]
  const suggestion = { class: proposed, closeCall: false, reason: 'As it was.', origin }
  const review = withModel([episode], [suggestion], [doubt], { classes, episodes }, labClasses)
  return { ...review.suggestions[0], doubt: review.doubts[0], prediction: review.predictions[0] }
}

test('the model proposes where the PSG does not, and a sure one raises no doubt', () => {
  const { doubt, ...suggestion } = reviewed('sound', 'snore', { snore: 0.1, hypopnea: 0.9 })
  expect(suggestion).toMatchObject({
    class: 'hypopnea',
    origin: 'model',
    reason: 'The model gives it 90%.',
  })
  expect(doubt.score).toBeLessThan(DOUBTFUL)
})

test('the PSG’s proposal stands, and moves up the queue as the model is surer of another', () => {
  const [mild, strong] = [0.65, 0.95].map((p) =>
    reviewed('psg_rule', 'snore', { snore: 1 - p, other: p }),
  )
  expect(strong).toMatchObject({ class: 'snore', origin: 'psg_rule' })
  expect(strong.doubt.reason).toBe('The model hears Other (95%), and the PSG gives Snore.')
  expect(mild.doubt.score).toBeGreaterThan(DOUBTFUL)
  expect(strong.doubt.score).toBeGreaterThan(mild.doubt.score)
})

test.each(['sound', 'psg_rule'])(
  'a narrow margin is doubtful beside a proposal from %s',
  (origin) => {
    const { doubt } = reviewed(origin, 'snore', { snore: 0.55, other: 0.45 })
    expect(doubt.score).toBeGreaterThan(DOUBTFUL)
    expect(doubt.reason).toBe('The model can barely tell Snore (55%) from Other (45%).')
  },
)

test('a model that agrees takes no doubt away, and a stronger doubt keeps its reason', () => {
  const doubt = { score: 2.5, reason: 'A pause.', oddness: 0 }
  expect(reviewed('psg_rule', 'snore', { snore: 1, other: 0 }, { doubt }).doubt).toEqual(doubt)
  const added = reviewed('psg_rule', 'snore', { snore: 0.4, other: 0.6 }, { doubt }).doubt
  expect(added.reason).toBe('A pause.')
  expect(added.score).toBeGreaterThan(2.5)
})

test('a class that the model never met is not held against the PSG, and is held against the model', () => {
  const chances = { snore: 1, other: 0 }
  expect(reviewed('psg_rule', 'post_apnea', chances).doubt).toEqual(CALM)
  expect(reviewed('sound', 'post_apnea', chances).doubt.reason).toMatch(/Post-apnea.*not trained/)
})

test('only a class that the library has is proposed', () => {
  const chances = { snore: 0, cough: 1 }
  expect(reviewed('sound', 'snore', chances)).toMatchObject({ class: 'snore', origin: 'sound' })
  const labClasses = [{ id: 'cough', name: 'Cough', meaning: '' }]
  expect(reviewed('sound', 'snore', chances, { labClasses }).class).toBe('cough')
})

test('a prediction outlasts a nudge of the bounds, and not a split', () => {
  const until = (end) =>
    reviewed('sound', 'snore', { snore: 0, other: 1 }, { episode: { ...EPISODE, end } })
  expect(until(3.2).origin).toBe('model')
  expect(until(2)).toMatchObject({ origin: 'sound', prediction: null, doubt: CALM })
})
