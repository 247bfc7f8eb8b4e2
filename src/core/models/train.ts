import type { Example } from './example'
import type { Model, SetIdentity } from './model'
import type { TrainingSettings } from './settings'
import type { Watch } from './watch'

/**
 * The examples need `extrasFor(settings.method, 'training')`, and their order does not matter. With
 * too few, it throws a `UserError` that says how many are needed.
 */
export declare function train(
  examples: readonly Example[],
  settings: TrainingSettings,
  set: SetIdentity,
  watch?: Watch,
): Promise<Model>
