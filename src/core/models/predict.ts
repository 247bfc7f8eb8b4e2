import { indexOfMax } from '../dsp/statistics'
import { defaultScores } from './default-method'
import type { Features, Sound } from './example'
import { withoutFalseAlarms } from './false-alarms'
import { CONTEXT_FEATURE_NAMES, SOUND_FEATURE_NAMES, THESIS_FEATURE_NAMES } from './feature-names'
import type { Model, Prediction } from './model'
import { thesisScores } from './thesis-method'
import { NO_WATCH, type Watch } from './watch'

const SOUNDS_PER_REPORT = 200

function probabilitiesOf({ fitted }: Model, features: Features): number[] {
  const scores =
    fitted.method === 'thesis' ? thesisScores(fitted, features) : defaultScores(fitted, features)
  return scores.map(Math.exp)
}

function toPrediction({ classes }: Model, shares: readonly number[]): Prediction {
  return {
    class: classes[indexOfMax(shares)],
    probabilities: Object.fromEntries(classes.map((name, k) => [name, shares[k]])),
  }
}

/** One sound, with or without context. It needs `extrasFor(model.settings.method, 'predicting')`. */
export function predict(model: Model, features: Features): Prediction {
  return toPrediction(model, probabilitiesOf(model, features))
}

/** A night's episodes, in order. `falseAlarmRule` is the model's own setting unless it is given. */
export async function predictNight(
  model: Model,
  sounds: readonly Sound[],
  { falseAlarmRule = model.settings.falseAlarmRule }: { falseAlarmRule?: boolean } = {},
  watch: Watch = NO_WATCH,
): Promise<Prediction[]> {
  const shares: number[][] = []
  for (const [i, { features }] of sounds.entries()) {
    if (i % SOUNDS_PER_REPORT === 0) await watch('Classifying the episodes', i / sounds.length)
    shares.push(probabilitiesOf(model, features))
  }
  const ruled = falseAlarmRule ? withoutFalseAlarms(sounds, shares, model.classes) : shares
  return ruled.map((row) => toPrediction(model, row))
}

/** Whether the parts of a model that has passed its schema also fit each other. */
export function isWhole(model: Model): boolean {
  const { classes, fitted, settings } = model
  const zeros = (names: readonly string[]): number[] => names.map(() => 0)
  const alone = {
    sound: zeros(SOUND_FEATURE_NAMES),
    variants: [],
    thesis: zeros(THESIS_FEATURE_NAMES),
    context: null,
  }
  const answers = (features: Features): boolean => {
    try {
      const shares = probabilitiesOf(model, features)
      return shares.length === classes.length && shares.every(Number.isFinite)
    } catch {
      return false
    }
  }
  return (
    fitted.method === settings.method &&
    new Set(classes).size === classes.length &&
    [alone, { ...alone, context: zeros(CONTEXT_FEATURE_NAMES) }].every(answers)
  )
}
