import { useState, type JSX } from 'react'
import {
  agreementOf,
  formatKappa,
  ratedEpisodes,
  type Agreement,
  type PairAgreement,
} from '../../core/agreement/agreement'
import type { Kappa } from '../../core/agreement/kappa'
import { allClasses, className } from '../../core/model/classes'
import { clockText } from '../../core/night/night-clock'
import { counted } from '../../core/words'
import { ConfusionTable } from '../charts/ConfusionTable'
import { seesAll } from '../night/actions'
import { ClassChip } from '../night/ClassChip'
import { disputedEpisodes } from '../night/navigate'
import { startAdjudication, startRoute } from '../night/routes'
import { isOn, useNight } from '../night/store'
import { ActionButton } from '../shell/ActionButton'
import type { ActionGroup } from '../shell/actions'
import { Checkbox, Select } from '../shell/fields'
import { Figure } from '../shell/Figure'
import { useSettings } from '../shell/settings'
import './agreement.css'

/** The list is for a glance. Adjudication goes through them all. */
const LISTED_DISPUTES = 100

export const AGREEMENT_ACTIONS: ActionGroup = {
  menu: 'Label',
  title: 'Raters',
  when: () => isOn('agreement', 'workbench') && seesAll(),
  actions: () => [
    {
      id: 'adjudicate',
      name: 'Adjudicate the disagreements',
      keys: ['Shift+Q'],
      run: () => startAdjudication(),
    },
  ],
}

function Headline({ name, kappa }: { name: string; kappa: Kappa }): JSX.Element {
  const [value, ...interval] = formatKappa(kappa).split(' ')
  return (
    <Figure name={name} value={value} beside={interval.join(' ')}>
      {Math.round(100 * kappa.agreement)}% agreement on {counted(kappa.count, 'episode')}
    </Figure>
  )
}

function ByClass({ agreement, pair }: { agreement: Agreement; pair: PairAgreement }): JSX.Element {
  return (
    <section className="card stack">
      <h2>By class, against the rest</h2>
      <table className="compact">
        <thead>
          <tr>
            <th>Class</th>
            <th className="number">Cohen’s kappa</th>
            <th className="number">Fleiss’s kappa</th>
          </tr>
        </thead>
        <tbody>
          {agreement.classes.map((id, k) => (
            <tr key={id}>
              <th scope="row">
                <ClassChip id={id} />
              </th>
              <td className="number">{formatKappa(pair.byClass[k])}</td>
              <td className="number">{formatKappa(agreement.fleiss.byClass[k])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <small>
        In brackets, the 95% interval. It takes the episodes as independent, and is too narrow for a
        class with only a few.
      </small>
    </section>
  )
}

function Disputes(): JSX.Element | null {
  const night = useNight()
  const { ledger, clock } = night
  const disputed = disputedEpisodes(night)
  const open = disputed.filter(({ id }) => !ledger.adjudication(id))
  if (disputed.length === 0) return null
  return (
    <section className="card stack disputes" aria-label="Disagreements">
      <div className="row">
        <h2>Disagreements</h2>
        <span className="muted spacer">
          {disputed.length - open.length} of {disputed.length} settled
        </span>
        {open.length > 0 && (
          <ActionButton action="adjudicate" className="primary" showKey>
            Adjudicate
          </ActionButton>
        )}
      </div>
      <table className="compact">
        <thead>
          <tr>
            <th>Episode</th>
            <th>The raters’ labels</th>
            <th>Adjudication</th>
          </tr>
        </thead>
        <tbody>
          {[...open, ...disputed.filter(({ id }) => ledger.adjudication(id))]
            .slice(0, LISTED_DISPUTES)
            .map(({ id, start }) => {
              const settled = ledger.adjudication(id)
              return (
                <tr key={id}>
                  <td>
                    <button className="quiet link" onClick={() => startAdjudication(id)}>
                      <time>{clockText(clock, start)}</time>
                    </button>
                  </td>
                  <td>
                    {ledger
                      .opinions(id)
                      .toSorted((a, b) => a.rater.localeCompare(b.rater))
                      .map((label) => (
                        <span key={label.rater} className="said">
                          {label.rater} <ClassChip id={label.class} unsure={label.unsure} />
                        </span>
                      ))}
                  </td>
                  <td>
                    {settled ? (
                      <span className="said">
                        {settled.rater} <ClassChip id={settled.class} />
                      </span>
                    ) : (
                      <span className="muted">Open</span>
                    )}
                  </td>
                </tr>
              )
            })}
        </tbody>
      </table>
      {disputed.length > LISTED_DISPUTES && (
        <small>And {disputed.length - LISTED_DISPUTES} more.</small>
      )}
    </section>
  )
}

export function AgreementScreen(): JSX.Element {
  const { ledger } = useNight()
  const labClasses = useSettings((settings) => settings.labClasses)
  const [blindOnly, setBlindOnly] = useState(false)
  const [pairIndex, setPairIndex] = useState(0)
  const agreement = agreementOf(
    ratedEpisodes(ledger, blindOnly),
    allClasses(labClasses).map(({ id }) => id),
  )
  const pair = agreement && (agreement.pairs.at(pairIndex) ?? agreement.pairs[0])

  if (
    !agreement &&
    !blindOnly &&
    ledger.episodes.every(({ id }) => ledger.opinions(id).length < 2)
  ) {
    return (
      <main className="page">
        <div className="blank-state">
          <h2>No episode has two raters yet</h2>
          <p className="muted">
            Have a second rater label this night blind, here or at another workstation. Their
            agreement then shows here, with each disagreement to settle.
          </p>
          <div className="row">
            <ActionButton action="rater">Change the rater…</ActionButton>
            <ActionButton action="bundle">Save a bundle…</ActionButton>
            <ActionButton action="merge">Merge a bundle…</ActionButton>
          </div>
        </div>
      </main>
    )
  }
  return (
    <main className="page">
      <div className="agreement">
        <div className="row across">
          <h2>Agreement</h2>
          {agreement && pair && agreement.pairs.length > 1 && (
            <Select
              bare
              label="Pair of raters"
              value={agreement.pairs.indexOf(pair)}
              options={agreement.pairs.map(({ raters }, i) => [i, raters.join(' and ')] as const)}
              onChange={setPairIndex}
            />
          )}
          <small className="spacer">
            Labels given in bulk were not heard one by one, and do not count.
          </small>
          <Checkbox label="Only labels made blind" checked={blindOnly} onChange={setBlindOnly} />
          <ActionButton action="audit">Export the audit trail…</ActionButton>
        </div>
        {agreement && pair ? (
          <>
            <Headline name={`Cohen’s kappa: ${pair.raters.join(' and ')}`} kappa={pair.overall} />
            <Headline
              name={`Fleiss’s kappa: ${counted(agreement.raters.length, 'rater')}`}
              kappa={agreement.fleiss.overall}
            />
            <section className="card stack">
              <h2>Who said what</h2>
              <ConfusionTable
                axes={pair.raters}
                names={agreement.classes.map((id) => className(id, labClasses))}
                counts={pair.cells.map((row) => row.map((ids) => ids.length))}
                onOpen={(row, column, title) => startRoute('cell', title, pair.cells[row][column])}
              />
              <small>A cell opens its episodes in the Workbench.</small>
            </section>
            <ByClass agreement={agreement} pair={pair} />
          </>
        ) : (
          <p className="card across">
            No episode was {blindOnly ? 'labelled blind' : 'heard'} by two raters.
          </p>
        )}
        <Disputes />
      </div>
    </main>
  )
}
