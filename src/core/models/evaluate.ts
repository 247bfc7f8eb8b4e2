import type { Evaluation, EvaluationPlan } from './evaluation'
import type { Example } from './example'
import type { TrainingSettings } from './settings'
import type { Watch } from './watch'

/** Trains a model for each fold, and scores it on the examples that the fold holds out. */
export declare function evaluate(
  examples: readonly Example[],
  settings: TrainingSettings,
  plan?: EvaluationPlan,
  watch?: Watch,
): Promise<Evaluation>
