import type { Features, Sound } from './example'
import type { Model, Prediction } from './model'
import type { Watch } from './watch'

/** One sound, with or without context. It needs `extrasFor(model.settings.method, 'predicting')`. */
export declare function predict(model: Model, features: Features): Prediction

/** A night's episodes, in order. `falseAlarmRule` is the model's own setting unless it is given. */
export declare function predictNight(
  model: Model,
  sounds: readonly Sound[],
  options?: { falseAlarmRule?: boolean },
  watch?: Watch,
): Promise<Prediction[]>
