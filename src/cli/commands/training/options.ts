import { InvalidArgumentError, Option, type Command } from 'commander'
import { UserError } from '../../../core/errors'
import { MAX_SEED, METHODS, type Method } from '../../../core/models/settings'
import { AGREEMENTS, CHOSEN_ORIGINS, DEFAULT_QUERY } from '../../../core/sets/query'
import type { ChosenOrigin, SetAgreement, SetQuery } from '../../../core/sets/query'
import { setChoices } from '../../../library/sets/count-set'
import type { Library } from '../../../library/store/library'
import { numberIn, repeated, type LibraryOptions } from '../../options'

export interface QueryOptions extends LibraryOptions {
  patient?: string[]
  study?: string[]
  class?: string[]
  rater?: string[]
  agreement: SetAgreement
  origin?: ChosenOrigin[]
  sure?: boolean
  blind?: boolean
  minSnr?: number
  even?: boolean
  maxPerClass?: number
  maxPerPatient?: number
  seed: number
}

export interface MethodOptions extends LibraryOptions {
  method: Method
  seed: number
}

function withSeed(target: Command, description: string): Command {
  return target.option('--seed <n>', description, numberIn(0, MAX_SEED, 'whole number'), 1)
}

export function withMethodOptions(target: Command): Command {
  const method = new Option('--method <name>', 'thesis is the method as it was published')
  return withSeed(
    target.addOption(method.choices(METHODS).default('default')),
    'the same seed gives the same result',
  )
}

function origins(text: string, earlier: string[] = []): string[] {
  const given = text.split(',')
  if (given.every((origin) => CHOSEN_ORIGINS.some((known) => known === origin)))
    return [...earlier, ...given]
  throw new InvalidArgumentError(`Give some of ${CHOSEN_ORIGINS.join(', ')}, with commas between.`)
}

export function withQueryOptions(target: Command): Command {
  const limit = numberIn(1, 1e9, 'whole number')
  const agreement = new Option('--agreement <kind>', 'agreed needs two or more raters')
  return withSeed(
    target
      .option('--patient <id>', 'only this patient; may be given again', repeated)
      .option('--study <id>', 'only this night; may be given again', repeated)
      .option('--class <name>', 'only this class; may be given again', repeated)
      .option('--rater <name>', 'only this rater’s labels; may be given again', repeated)
      .addOption(agreement.choices(AGREEMENTS).default(DEFAULT_QUERY.agreement))
      .option('--origin <list>', 'some of heard, bulk and proposal (default: heard,bulk)', origins)
      .option('--sure', 'leave out what is marked unsure')
      .option('--blind', 'only labels that were made blind')
      .option(
        '--min-snr <db>',
        'the least loudness over the noise',
        numberIn(-100, 200, 'whole number'),
      )
      .option('--even', 'cut every class down to the smallest')
      .option('--max-per-class <n>', 'at most this many of each class', limit)
      .option('--max-per-patient <n>', 'at most this many of a class from one patient', limit),
    'for drawing from a class that is cut down',
  )
}

/** A slip of the keys must not pass for an empty choice. */
function checked(given: string[] = [], known: readonly string[], noun: string): string[] {
  const unknown = given.find((name) => !known.includes(name))
  if (unknown === undefined) return given
  const some = known.slice(0, 20).join(', ') + (known.length > 20 ? ', …' : '')
  throw new UserError(`The library has no ${noun} "${unknown}". It has: ${some || 'none yet'}.`)
}

export function queryOf(library: Library, options: QueryOptions): SetQuery {
  const { patients, studies, classes, raters } = setChoices(library)
  return {
    patients: checked(options.patient, patients, 'patient'),
    studies: checked(
      options.study,
      studies.map(({ id }) => id),
      'study',
    ),
    classes: checked(options.class, classes, 'class'),
    raters: checked(options.rater, raters, 'rater'),
    agreement: options.agreement,
    origins: options.origin ?? DEFAULT_QUERY.origins,
    withoutUnsure: options.sure ?? false,
    blindOnly: options.blind ?? false,
    minSnrDb: options.minSnr ?? null,
    balance: {
      evenClasses: options.even ?? false,
      maxPerClass: options.maxPerClass ?? null,
      maxPerPatient: options.maxPerPatient ?? null,
      seed: options.seed,
    },
  }
}
