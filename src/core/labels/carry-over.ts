import { matchIntervals } from '../evaluation/matching'
import type { DetectedEpisode, OpenStudy } from '../model/study'
import type { Edit } from './edit'

/**
 * Another workstation's edits, on this one's episodes. Another ffmpeg or release may have drawn the
 * borders a little differently. `missing` are the edited episodes that were not found here at all.
 */
export function carryOver(
  theirs: Pick<OpenStudy, 'episodes' | 'edits'>,
  own: readonly DetectedEpisode[],
): { edits: Edit[]; missing: DetectedEpisode[] } {
  const ownIds = new Set(own.map(({ id }) => id))
  const theirIds = new Set(theirs.episodes.map(({ id }) => id))
  const edited = new Set(
    theirs.edits.flatMap(({ labels, bounds }) =>
      [...labels, ...bounds].map(({ episodeId }) => episodeId),
    ),
  )
  // The unedited are matched too, so that a later bundle's edits go where the earlier ones went.
  const strangers = theirs.episodes.filter(({ id }) => !ownIds.has(id))
  const matches = matchIntervals(
    strangers,
    own.filter(({ id }) => !theirIds.has(id)),
  )
  const idHere = new Map([...matches].map(([stranger, match]) => [stranger.id, match.id]))
  const moved = <T extends { episodeId: string }>(change: T): T => ({
    ...change,
    episodeId: idHere.get(change.episodeId) ?? change.episodeId,
  })
  return {
    edits: theirs.edits.map((edit) => ({
      ...edit,
      labels: edit.labels.map(moved),
      bounds: edit.bounds.map(moved),
    })),
    missing: strangers.filter((stranger) => edited.has(stranger.id) && !matches.has(stranger)),
  }
}
