import { useCallback, useRef, type JSX } from 'react'
import { className } from '../../core/model/classes'
import type { StudySummary } from '../../core/model/study'
import type {
  Balance,
  ChosenOrigin,
  SetAgreement,
  SetChoices,
  SetQuery,
} from '../../core/sets/query'
import { formatStart } from '../../core/time/wall-clock'
import { MAX_NAME_LENGTH, counted } from '../../core/words'
import { ask, runJob } from '../shell/bridge'
import { Checkbox, CountField, Select, TextField } from '../shell/fields'
import { attempt } from '../shell/messages'
import { readStudies } from '../shell/read-studies'
import { useSettings } from '../shell/settings'
import { useAnswer } from '../shell/use-answer'
import { useRowsInSight } from '../shell/use-rows-in-sight'
import { CountsTable } from './CountsTable'
import { refreshSets, useSets } from './store'

const AGREEMENTS: [SetAgreement, string][] = [
  ['any', 'Any label'],
  ['agreed', 'Two or more raters agree'],
  ['adjudicated', 'Adjudicated'],
]
const ORIGINS: [ChosenOrigin, string][] = [
  ['heard', 'Heard by a rater'],
  ['bulk', 'Accepted in bulk'],
  ['proposal', 'Proposals, never accepted'],
]

/** As the style sheet has it. */
const OPTION_PX = 22

const readChoices = (): Promise<[SetChoices, StudySummary[]]> =>
  Promise.all([ask('setChoices'), readStudies()])

function change(update: Partial<SetQuery>): void {
  useSets.setState(({ query }) => ({ query: { ...query, ...update } }))
}

function toggled<T>(items: readonly T[], item: T, isIn: boolean): T[] {
  return isIn ? [...items, item] : items.filter((other) => other !== item)
}

/** With none ticked, all are taken. */
function Picker({
  name,
  field,
  options,
}: {
  name: string
  field: 'patients' | 'studies' | 'classes' | 'raters'
  options: [string, string][]
}): JSX.Element {
  const chosen = useSets(({ query }) => query[field])
  const list = useRef<HTMLDivElement>(null)
  const { first, end, abovePx, belowPx } = useRowsInSight(list, options.length, OPTION_PX)
  return (
    <fieldset className="picker">
      <legend>
        {name}: {chosen.length === 0 ? 'all' : chosen.length}
      </legend>
      <div>
        <div ref={list} style={{ paddingTop: abovePx, paddingBottom: belowPx }}>
          {options.slice(first, end).map(([value, label]) => (
            <Checkbox
              key={value}
              label={label}
              checked={chosen.includes(value)}
              onChange={(isIn) => change({ [field]: toggled(chosen, value, isIn) })}
            />
          ))}
        </div>
      </div>
    </fieldset>
  )
}

export function NewSet(): JSX.Element {
  const { query, name, sets } = useSets()
  const labClasses = useSettings((settings) => settings.labClasses)
  const [choices, studies] = useAnswer(readChoices) ?? []
  const count = useAnswer(
    useCallback(
      async () => (await ask('countSet', query)) ?? runJob('Choosing a set', 'countSetAnew', query),
      [query],
    ),
  )
  const balance = (update: Partial<Balance>): void =>
    change({ balance: { ...query.balance, ...update } })
  const version = (sets?.findLast((set) => set.name === name.trim())?.version ?? 0) + 1
  const freeze = async (): Promise<void> =>
    refreshSets((await runJob('Freezing the set', 'freezeSet', name.trim(), query)).id)

  return (
    <div className="stack">
      <h2>A new training set</h2>
      <div className="card stack">
        <div className="cards pickers">
          <Picker
            name="Patients"
            field="patients"
            options={(choices?.patients ?? []).map((patient) => [patient, patient])}
          />
          <Picker
            name="Nights"
            field="studies"
            options={(studies ?? []).map(({ id, patient, start }) => [
              id,
              `${patient}, ${start ? formatStart(start).slice(0, 10) : id}`,
            ])}
          />
          <Picker
            name="Classes"
            field="classes"
            options={(choices?.classes ?? []).map((id) => [id, className(id, labClasses)])}
          />
          <Picker
            name="Raters"
            field="raters"
            options={(choices?.raters ?? []).map((rater) => [rater, rater])}
          />
        </div>
        <div className="cards pickers">
          <fieldset className="choices">
            <legend>Origin</legend>
            {ORIGINS.map(([origin, label]) => (
              <Checkbox
                key={origin}
                label={label}
                checked={query.origins.includes(origin)}
                onChange={(isIn) => change({ origins: toggled(query.origins, origin, isIn) })}
              />
            ))}
          </fieldset>
          <div className="choices">
            <Select
              label="Agreement"
              value={query.agreement}
              options={AGREEMENTS}
              onChange={(agreement) => change({ agreement })}
            />
            <Checkbox
              label="Only labels made blind"
              checked={query.blindOnly}
              onChange={(blindOnly) => change({ blindOnly })}
            />
          </div>
          <div className="choices">
            <CountField
              label="Least loudness over the noise, dB"
              placeholder="Any"
              least={0}
              value={query.minSnrDb}
              onChange={(minSnrDb) => change({ minSnrDb })}
            />
            <Checkbox
              label="Leave out the unsure"
              checked={query.withoutUnsure}
              onChange={(withoutUnsure) => change({ withoutUnsure })}
            />
          </div>
          <div className="choices">
            <div className="row">
              <CountField
                label="Most of a class"
                placeholder="All"
                least={1}
                value={query.balance.maxPerClass}
                onChange={(maxPerClass) => balance({ maxPerClass })}
              />
              <CountField
                label="…from one patient"
                placeholder="All"
                least={1}
                value={query.balance.maxPerPatient}
                onChange={(maxPerPatient) => balance({ maxPerPatient })}
              />
            </div>
            <Checkbox
              label="Equally many of each class"
              checked={query.balance.evenClasses}
              onChange={(evenClasses) => balance({ evenClasses })}
            />
          </div>
        </div>
      </div>
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault()
          attempt(freeze())
        }}
      >
        <div className="row wrap">
          <p className="figure spacer" aria-live="polite">
            {count ? (
              <>
                <strong>{counted(count.kept.total, 'episode')}</strong>{' '}
                <span className="muted">
                  of {counted(count.kept.byPatient.filter(Boolean).length, 'patient')}
                </span>
              </>
            ) : (
              <span className="muted">Not counted yet</span>
            )}
          </p>
          <TextField
            label="Name"
            maxLength={MAX_NAME_LENGTH}
            value={name}
            onChange={(typed) => useSets.setState({ name: typed })}
          />
          <button className="primary" disabled={name.trim() === '' || !count?.kept.total}>
            {version > 1 ? `Freeze as version ${version}` : 'Freeze'}
          </button>
        </div>
        {count?.found.total === 0 ? (
          <p className="muted">No episode fits. Label some nights, or widen the choice.</p>
        ) : (
          count && <CountsTable counts={count.kept} found={count.found} />
        )}
      </form>
    </div>
  )
}
