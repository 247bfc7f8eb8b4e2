import { scoredAhi, type Ahi } from '../analysis/indices'
import { median } from '../dsp/statistics'
import type { Ledger } from '../labels/ledger'
import type { Study } from '../model/study'
import { severityOfAhi, type Severity } from '../severity/classes'
import { joinNear, totalDuration, touching, type Interval } from '../time/interval'
import { SECONDS_PER_HOUR } from '../time/wall-clock'
import { compareWithPsg, type ComparedEvent } from './comparison'
import { SNORE_CLASSES, snoringOf, type Snore, type Snoring } from './snoring'
import { timeBaseOf, tooLittleHeard, tooPoorForApneas, type TimeBase } from './time-base'

/** A post-apnea sound comes with an arousal, and may lie in the epoch of wake that follows. */
const AROUSAL_SECONDS = 30

/** A figure, or why there is none. */
export type Judged<T> = { value: T; reason: null } | { value: null; reason: string }

export interface Rate {
  perHour: number
  count: number
}

/** Where each episode's class comes from. */
export interface ClassSources {
  /** By a rater, one by one. */
  heard: number
  bulk: number
  /** By the model, or without one by the training-free detector. Never by the PSG rule. */
  automatic: number
}

export interface NightFigures {
  timeBase: TimeBase['of']
  /** Of that time: what the sound covers, and the part of it in which breathing can be heard. */
  recordedSeconds: number
  judgedSeconds: number
  /** Both are per hour of `judgedSeconds`. */
  apneas: Judged<Rate>
  postApneaSounds: Judged<Rate>
  snoring: Judged<Snoring>
  psg: (Ahi & { severity: Severity }) | null
  comparison: ComparedEvent[] | null
  classSources: ClassSources
  /** The median episode's loudness over the room's noise. Null without episodes. */
  typicalSnrDb: number | null
}

/** A model's class for each episode, by its id. */
export type ModelClasses = ReadonlyMap<string, string>

function unless<T>(reason: string | null, value: () => T): Judged<T> {
  return reason === null ? { value: value(), reason } : { value: null, reason }
}

function episodesOf(
  classes: readonly string[],
  ledger: Ledger,
  byModel: ModelClasses,
): Ledger['episodes'] {
  return ledger.episodes.filter(({ id, acousticClass }) =>
    classes.includes(ledger.verdict(id)?.class ?? byModel.get(id) ?? acousticClass),
  )
}

export function snoresIn({ scale }: Study, ledger: Ledger, byModel: ModelClasses): Snore[] {
  return episodesOf(SNORE_CLASSES, ledger, byModel).map(({ start, end, features }) => ({
    start,
    end,
    levelDb: features && features.levelDb - scale.floorDb,
  }))
}

export function figuresOf(study: Study, ledger: Ledger, byModel: ModelClasses): NightFigures {
  const base = timeBaseOf(study)
  const judgedSeconds = totalDuration(base.judged)
  const rate = (found: readonly Interval[], counted: readonly Interval[]): Judged<Rate> =>
    unless(tooPoorForApneas(base), () => {
      const count = found.filter((item) => touching(counted, item).length > 0).length
      return { count, perHour: (count / judgedSeconds) * SECONDS_PER_HOUR }
    })
  const untilAroused = joinNear(
    base.judged.map(({ start, end }) => ({ start, end: end + AROUSAL_SECONDS })),
  )
  const ahi = study.psg && scoredAhi(study.psg.events, study.psg.stages, study.psg.duration)
  const verdicts = ledger.episodes.flatMap(({ id }) => ledger.verdict(id) ?? [])
  const bulk = verdicts.filter((verdict) => verdict.bulk).length
  const snrs = ledger.episodes.flatMap(({ features }) => features?.snrDb ?? [])
  return {
    timeBase: base.of,
    recordedSeconds: totalDuration(base.recorded),
    judgedSeconds,
    apneas: rate(study.apneas, base.judged),
    postApneaSounds: rate(episodesOf(['post_apnea'], ledger, byModel), untilAroused),
    snoring: unless(tooLittleHeard(base), () =>
      snoringOf(snoresIn(study, ledger, byModel), base, study.duration),
    ),
    psg: ahi && { ...ahi, severity: severityOfAhi(ahi.perHour) },
    comparison: tooLittleHeard(base) === null ? compareWithPsg(study) : null,
    classSources: {
      heard: verdicts.length - bulk,
      bulk,
      automatic: ledger.episodes.length - verdicts.length,
    },
    typicalSnrDb: snrs.length > 0 ? median(snrs) : null,
  }
}
