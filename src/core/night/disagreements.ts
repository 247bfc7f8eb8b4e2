import { findDisagreements, type Disagreement } from '../analysis/disagreements'
import type { Study } from '../model/study'
import { without, type Interval } from '../time/interval'
import { allOntoAudioAxis } from '../time/sync-map'
import { hasScoredBreathing, recordedStretches } from './suggestions'

/** Where the sound, the flow and the scoring differ on an apnea, on the audio axis. None while sync is uncertain. */
export function disagreementsIn({
  psg,
  sync,
  apneas,
  gaps,
  inaudible,
  duration,
}: Study): Disagreement[] {
  if (!psg || sync?.status !== 'synced') return []
  const onAudio = <T extends Interval>(items: readonly T[]): T[] =>
    allOntoAudioAxis(sync.anchors, items)
  const night = { start: 0, end: duration }
  const unrecorded = without([night], onAudio(recordedStretches(psg)))
  // Scorers mark no events in wake.
  const notAsleep = onAudio(psg.stages.filter(({ stage }) => stage === 'W' || stage === 'unscored'))
  return findDisagreements({
    sound: { apneas, unjudged: [...gaps, ...inaudible] },
    flow: psg.flow && {
      apneas: onAudio(psg.flow.apneas),
      unjudged: [...unrecorded, ...onAudio(psg.flow.unreadable)],
    },
    scoring: hasScoredBreathing(psg)
      ? { events: onAudio(psg.events), unjudged: [...unrecorded, ...notAsleep] }
      : null,
  }).filter(({ start, end }) => start >= 0 && end <= duration)
}
