import { describeMap } from '../night/describe-sync'
import { totalDuration } from '../time/interval'
import { SECONDS_PER_HOUR, formatDuration } from '../time/wall-clock'
import { counted } from '../words'
import type { Report } from './report'
import { percent } from './wording'

/** From here on a point is marked, and named on the first page. */
const LIMITS = {
  shortSeconds: 4 * SECONDS_PER_HOUR,
  gapShare: 0.05,
  inaudibleShare: 0.2,
  clippedShare: 0.05,
  faintDb: 10,
}

/** One thing that bears on how far a night's figures can be trusted. */
export interface TrustPoint {
  name: string
  finding: string
  /** A few words for the first page, where it is cause for care. */
  caution: string | false
}

function syncPoint({ study: { sync } }: Report): TrustPoint {
  const name = 'Sync'
  if (!sync)
    return {
      name,
      finding:
        'There is no PSG. Sleep and wake cannot be told apart, so rates per hour may be too low.',
      caution: false,
    }
  if (sync.status === 'uncertain')
    return {
      name,
      finding: `Uncertain, so the hypnogram is not used and no event is compared. ${sync.reason}`,
      caution: 'the sync with the PSG is uncertain',
    }
  return {
    name,
    finding: `${sync.evidence === 'manual' ? 'Set by hand' : `In sync, by the ${sync.evidence}`}. ${describeMap(sync.anchors)}`,
    caution: false,
  }
}

function classPoints({ figures, model }: Report): TrustPoint[] {
  const { heard, bulk, automatic } = figures.classSources
  const total = heard + bulk + automatic
  const shares = [
    `${percent(heard / total)} decided by a rater, one by one`,
    bulk > 0 && `${percent(bulk / total)} accepted in bulk`,
    automatic > 0 && `${percent(automatic / total)} classed from the sound alone`,
  ]
  return [
    {
      name: 'Labels',
      finding:
        total === 0
          ? 'No sound was found to label.'
          : `Of ${counted(total, 'sound')}: ${shares.filter(Boolean).join('; ')}.`,
      caution: false,
    },
    {
      name: 'Model',
      finding: model
        ? `${model.name}${model.knowsPatient ? ', which was trained on this patient too' : ''}.`
        : 'None. Sounds that no rater labelled have the training-free detector’s class, which calls one sound post-apnea after each acoustic apnea.',
      caution: false,
    },
  ]
}

export function trustPoints(report: Report): TrustPoint[] {
  const { study, figures, clippedShare } = report
  const { recordedSeconds, judgedSeconds, timeBase, typicalSnrDb } = figures
  const gapSeconds = totalDuration(study.gaps)
  const inaudibleShare = recordedSeconds > 0 ? 1 - judgedSeconds / recordedSeconds : 0
  return [
    {
      name: 'Length',
      finding: `${formatDuration(study.duration)} of sound${timeBase === 'sleep' ? `, with ${formatDuration(recordedSeconds)} of sleep` : ''}.`,
      caution:
        recordedSeconds < LIMITS.shortSeconds &&
        `the sound covers only ${formatDuration(recordedSeconds)}${timeBase === 'sleep' ? ' of sleep' : ''}`,
    },
    {
      name: 'Gaps',
      finding:
        gapSeconds === 0
          ? 'None.'
          : `${formatDuration(gapSeconds)}, in ${counted(study.gaps.length, 'gap')}. They count in no figure.`,
      caution:
        gapSeconds > LIMITS.gapShare * study.duration && `${formatDuration(gapSeconds)} of gaps`,
    },
    {
      name: 'Inaudible',
      finding:
        inaudibleShare < 1e-9
          ? 'Breathing can be heard throughout.'
          : `Breathing cannot be heard in ${percent(inaudibleShare)} of the ${timeBase}. An apnea there would go unnoticed.`,
      caution:
        inaudibleShare > LIMITS.inaudibleShare &&
        `breathing is inaudible in ${percent(inaudibleShare)} of the ${timeBase}`,
    },
    {
      name: 'Noise',
      finding:
        typicalSnrDb === null
          ? 'No sound stands above the room’s noise.'
          : `The typical sound stands ${Math.round(typicalSnrDb)} dB above the room’s noise.`,
      caution:
        (typicalSnrDb ?? 0) < LIMITS.faintDb && 'the room’s noise is nearly as loud as the sleeper',
    },
    {
      name: 'Clipping',
      finding:
        clippedShare === 0
          ? 'None.'
          : `Of the sounds, ${percent(clippedShare)} reach the recorder’s limit, so their loudness reads too low.`,
      caution: clippedShare > LIMITS.clippedShare && 'loud sounds are clipped',
    },
    syncPoint(report),
    ...classPoints(report),
  ]
}
