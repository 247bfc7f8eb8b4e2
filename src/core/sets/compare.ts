import type { Member, MemberChange, SetComparison } from './set'

/** The same in every set that has the episode, or the clip. */
export function memberKey({ place, file }: Pick<Member, 'place' | 'file'>): string {
  return place ? `${place.study} ${place.episodeId}` : `file ${file}`
}

function isReshaped({ before, after }: MemberChange): boolean {
  return (
    before.soundHash !== after.soundHash || before.place?.startSample !== after.place?.startSample
  )
}

/** A split shows as one member reshaped and one added; a join, as one reshaped and one removed. */
export function compareMembers(
  before: readonly Member[],
  after: readonly Member[],
): Omit<SetComparison, 'before' | 'after'> {
  const unmatched = new Map(before.map((member) => [memberKey(member), member]))
  const added: Member[] = []
  const pairs: MemberChange[] = []
  for (const member of after) {
    const earlier = unmatched.get(memberKey(member))
    unmatched.delete(memberKey(member))
    if (earlier) pairs.push({ before: earlier, after: member })
    else added.push(member)
  }
  const relabelled = pairs.filter((pair) => pair.before.class !== pair.after.class)
  const reshaped = pairs.filter(isReshaped)
  const unchanged = pairs.length - new Set([...relabelled, ...reshaped]).size
  return { added, removed: [...unmatched.values()], relabelled, reshaped, unchanged }
}
