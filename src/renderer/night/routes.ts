import { Random } from '../../core/dsp/random'
import { SPOT_CHECK_SIZE, randomSample } from '../../core/review/spot-check'
import { runAction } from '../shell/actions'
import { tell } from '../shell/messages'
import { confidentIds } from './advice'
import { disputedEpisodes, episodeBeside, goToEpisode, goToTime } from './navigate'
import { currentEpisode, night, updateNight, type Night, type Route } from './store'
import { view } from './view'

export function isDone({ ledger, decided }: Night, kind: Route['kind'], id: string): boolean {
  return (
    !ledger.episode(id) ||
    (kind === 'disputes' ? ledger.adjudication(id) !== undefined : decided.has(id))
  )
}

export function startRoute(
  kind: Route['kind'],
  title: string,
  ids: readonly string[],
  firstId = ids[0],
): void {
  updateNight({ screen: 'workbench', route: { kind, title, ids, index: 0 } })
  goToEpisode(firstId)
}

export function leaveRoute(): void {
  updateNight({ route: null })
}

export function startQueue(firstId?: string): void {
  const { doubtful, decided } = night()
  const first = firstId ?? doubtful.find((id) => !decided.has(id))
  if (first) startRoute('queue', 'Review queue', doubtful, first)
  else tell('No doubtful proposal is left.')
}

/** Goes on with the sample, or once that is decided, draws more. */
export function startSpotCheck(): void {
  const open = night()
  const waiting = open.spotChecked.find((id) => !isDone(open, 'spot_check', id))
  const drawn = waiting
    ? []
    : randomSample(confidentIds(open), SPOT_CHECK_SIZE, new Random(Date.now()))
  const first = waiting ?? drawn.at(0)
  if (!first) return tell('No confident proposal is left to accept.')
  updateNight({ spotChecked: [...open.spotChecked, ...drawn] })
  startRoute('spot_check', 'Spot check', night().spotChecked, first)
}

export function startAdjudication(firstId?: string): void {
  const ids = disputedEpisodes(night()).map(({ id }) => id)
  const first = firstId ?? ids.find((id) => !isDone(night(), 'disputes', id))
  if (first) startRoute('disputes', 'Adjudication', ids, first)
  else tell('No disagreement between raters is left to settle.')
}

function nextOnRoute({ kind, ids, index }: Route): string | undefined {
  const open = night()
  if (kind === 'cell' || kind === 'sheet')
    return ids.slice(index + 1).find((id) => open.ledger.episode(id))
  return [...ids.slice(index), ...ids.slice(0, index)].find((id) => !isDone(open, kind, id))
}

const ENDINGS: Record<Route['kind'], string> = {
  queue: 'The review queue is done. A spot check lets you accept the rest.',
  spot_check: 'The spot check is done.',
  disputes: 'Every disagreement is settled.',
  cell: 'That was the last of these.',
  sheet: 'That was the last of this class.',
}

/** After a decision. At the end no episode is current, so that one key too many changes nothing. */
export function moveOn(): void {
  const { route } = night()
  const next = route ? nextOnRoute(route) : episodeBeside(1)?.id
  if (next) return goToEpisode(next)
  goToTime(currentEpisode()?.end ?? view().cursor)
  updateNight({ currentId: null })
  if (route?.kind === 'spot_check') return runAction('bulk-accept')
  tell(route ? ENDINGS[route.kind] : 'That was the night’s last episode.')
}
