// Where a night's episodes lie, once the work of raters who could not see each other is put together.
import { toInterval } from '../model/audio'
import type { Episode, EpisodeFeatures } from '../model/episode'
import type { DetectedEpisode } from '../model/study'
import { duration, firstIndexWhere, overlap, touching, without } from '../time/interval'
import type { Interval } from '../time/interval'
import type { Edit } from './edit'
import { listIn, type Step } from './steps'

export const MIN_EPISODE_SECONDS = 0.05

/** An episode as it stands after the raters' edits. */
export interface LedgerEpisode extends Omit<Episode, 'features'> {
  id: string
  /** Those of the detected sound that it overlaps most. Null where the detector heard nothing. */
  features: EpisodeFeatures | null
}

/** Who gave an episode a class, and when. */
type Claim = Pick<Edit, 'rater' | 'atMs'>

interface Deletion {
  atMs: number
  /** The raters whose labels were in sight. */
  despite: string[]
}

const UNHEARD = { features: null, character: 'breath', acousticClass: 'breath' } as const

function mostOverlapped<T extends Interval>(items: readonly T[], place: Interval): T | undefined {
  return touching(items, place)
    .sort((a, b) => overlap(b, place) - overlap(a, place))
    .at(0)
}

export class Layout {
  /** In order, and never overlapping. */
  readonly episodes: LedgerEpisode[] = []
  /** Episodes whose bounds were settled here, and by no rater. */
  readonly contested = new Set<string>()
  private readonly present = new Map<string, LedgerEpisode>()
  /** For an episode that has become part of another, that other. */
  private readonly heirs = new Map<string, string>()
  private readonly parts = new Map<string, string[]>()
  private readonly lastPlaces = new Map<string, Interval>()
  private readonly deletions = new Map<string, Deletion[]>()
  private readonly heard: readonly LedgerEpisode[]

  /** `reshapes` are in order, the undone among them. */
  constructor(
    detected: readonly DetectedEpisode[],
    reshapes: readonly Step[],
    claimsOn: (id: string) => readonly Claim[],
  ) {
    for (const episode of detected) {
      // They overlap only where a bundle has brought some from another analysis.
      if (episode.start < (this.episodes.at(-1)?.end ?? 0)) this.fitIn(episode)
      else {
        this.episodes.push(episode)
        this.present.set(episode.id, episode)
      }
    }
    this.heard = [...this.episodes]
    for (const { edit, isUndone } of reshapes) {
      if (isUndone) this.remember(edit)
      else this.reshape(edit)
    }
    const claimed = [...this.lastPlaces.keys()].filter((id) => this.isClaimed(id, claimsOn(id)))
    // The whole first, so that its parts need not come back on their own.
    for (const id of claimed.sort((a, b) => +this.heirs.has(a) - +this.heirs.has(b)))
      this.rescue(id)
    for (const id of this.heirs.keys()) {
      const heir = this.heirOf(id)
      this.parts.set(heir, [...this.partsOf(heir), id])
    }
    for (const id of this.contested) if (!this.present.has(id)) this.contested.delete(id)
  }

  episode(id: string): LedgerEpisode | undefined {
    return this.present.get(id)
  }

  /** The episodes that have become part of this one. */
  partsOf(id: string): readonly string[] {
    return this.parts.get(id) ?? []
  }

  private heirOf(id: string): string {
    const heir = this.heirs.get(id)
    return heir === undefined ? id : this.heirOf(heir)
  }

  /** Another rater may have labelled what an undone edit had drawn. */
  private remember({ bounds: changes }: Edit): void {
    for (const { episodeId, bounds } of changes) {
      if (bounds && !this.lastPlaces.has(episodeId))
        this.lastPlaces.set(episodeId, toInterval(bounds))
    }
  }

  /** The later bounds stand, and what was in their way makes room. */
  private reshape({ action, rater, atMs, bounds: changes }: Edit): void {
    for (const { episodeId } of changes) this.takeOut(episodeId)
    for (const { episodeId, bounds } of changes) {
      if (!bounds) continue
      const place = toInterval(bounds)
      const inTheWay = touching(this.episodes, place)
      for (const { id } of inTheWay) this.takeOut(id)
      this.putIn(this.episodeAt(episodeId, place))
      this.contested.delete(episodeId)
      for (const other of inTheWay) this.fitIn(other)
    }
    const survivor = action === 'merge' ? changes.find(({ bounds }) => bounds) : undefined
    for (const { episodeId, bounds, despite = [] } of changes) {
      if (bounds || this.present.has(episodeId)) continue
      if (survivor) this.heirs.set(episodeId, survivor.episodeId)
      else listIn(this.deletions, episodeId).push({ atMs, despite: [rater, ...despite] })
    }
  }

  /** Whether an episode is gone, with a class that whoever removed it had not seen. */
  private isClaimed(id: string, claims: readonly Claim[]): boolean {
    const isOverruled = ({ rater, atMs }: Claim): boolean =>
      (this.deletions.get(id) ?? []).some(
        (deletion) => deletion.atMs > atMs && deletion.despite.includes(rater),
      )
    return !this.present.has(this.heirOf(id)) && !claims.every(isOverruled)
  }

  private rescue(id: string): void {
    const place = this.lastPlaces.get(id)
    if (!place || this.present.has(this.heirOf(id))) return
    this.fitIn(this.episodeAt(id, place))
    this.contested.add(this.heirOf(id))
  }

  /** It is cut short where most of it is free. Otherwise it is the same sound as what covers it. */
  private fitIn(episode: LedgerEpisode): void {
    const rival = mostOverlapped(this.episodes, episode)
    if (!rival) return this.putIn(episode)
    const free = without([episode], this.episodes).find(
      (piece) => duration(piece) > Math.max(duration(episode) / 2, MIN_EPISODE_SECONDS),
    )
    if (free) this.putIn({ ...episode, ...free })
    else {
      this.heirs.set(episode.id, rival.id)
      this.lastPlaces.set(episode.id, { start: episode.start, end: episode.end })
    }
    this.contested.add(free ? episode.id : rival.id)
  }

  private episodeAt(id: string, place: Interval): LedgerEpisode {
    return { ...(mostOverlapped(this.heard, place) ?? UNHEARD), ...place, id }
  }

  private indexAt({ start }: Interval): number {
    return firstIndexWhere(this.episodes, (other) => other.start >= start)
  }

  private putIn(episode: LedgerEpisode): void {
    this.episodes.splice(this.indexAt(episode), 0, episode)
    this.present.set(episode.id, episode)
    this.heirs.delete(episode.id)
  }

  private takeOut(id: string): void {
    const episode = this.present.get(id)
    if (!episode) return
    this.episodes.splice(this.indexAt(episode), 1)
    this.present.delete(id)
    this.lastPlaces.set(id, { start: episode.start, end: episode.end })
  }
}
