import type { JSX } from 'react'
import type { StudySummary } from '../../core/model/study'
import type { Member } from '../../core/sets/set'
import { formatStart } from '../../core/time/wall-clock'
import { counted } from '../../core/words'
import { ClassChip } from '../night/ClassChip'
import { openNight } from '../night/open'
import { playClip } from '../night/player'
import { startRoute } from '../night/routes'
import { night } from '../night/store'
import { ask } from '../shell/bridge'
import { Dialog, closeDialog, openDialog } from '../shell/Dialog'
import { Icon } from '../shell/Icon'
import { attempt, tell } from '../shell/messages'
import { readStudies } from '../shell/read-studies'

export type ListedMember = Pick<Member, 'id' | 'class' | 'patient' | 'place'>

const MAX_CLIPS_SHOWN = 120

export async function playMember(setId: string, memberId: number): Promise<void> {
  playClip(await ask('readMemberSound', setId, memberId))
}

async function openInWorkbench(
  studyId: string,
  title: string,
  members: readonly ListedMember[],
): Promise<void> {
  const places = members
    .flatMap(({ place }) => (place?.study === studyId ? [place] : []))
    .sort((a, b) => a.startSample - b.startSample)
  await openNight(studyId)
  const ids = places.map(({ episodeId }) => episodeId).filter((id) => night().ledger.episode(id))
  if (ids.length > 0) startRoute('cell', title, ids)
  if (ids.length < places.length)
    tell(`The night no longer has ${counted(places.length - ids.length, 'episode')} of these.`)
}

interface Props {
  setId: string | null
  title: string
  members: readonly ListedMember[]
  studies: readonly StudySummary[]
}

function MembersDialog({ setId, title, members, studies }: Props): JSX.Element {
  const open = (studyId: string): void => {
    closeDialog()
    attempt(openInWorkbench(studyId, title, members))
  }
  return (
    <Dialog title={`${title}: ${counted(members.length, 'episode')}`} size="medium">
      {studies.length > 0 && (
        <table className="compact">
          <tbody>
            {studies.map(({ id, patient, start }) => (
              <tr key={id}>
                <th scope="row">{patient}</th>
                <td className="muted">{start && formatStart(start).slice(0, -3)}</td>
                <td className="number">
                  <button type="button" onClick={() => open(id)}>
                    Open {members.filter(({ place }) => place?.study === id).length} in the
                    Workbench
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {setId !== null && (
        <div className="clips" role="group" aria-label="Play them">
          {members.slice(0, MAX_CLIPS_SHOWN).map((member) => (
            <button
              key={member.id}
              type="button"
              className="quiet"
              title={member.patient}
              onClick={() => attempt(playMember(setId, member.id))}
            >
              <Icon name="play" />
              <ClassChip id={member.class} />
              <span className="clipped">{member.patient}</span>
            </button>
          ))}
        </div>
      )}
      {setId !== null && members.length > MAX_CLIPS_SHOWN && (
        <small>The first {MAX_CLIPS_SHOWN} can be played here.</small>
      )}
    </Dialog>
  )
}

/** Straight into the Workbench where they are all of one night. `setId` is null where the set has gone. */
export async function openMembers(
  setId: string | null,
  title: string,
  members: readonly ListedMember[],
): Promise<void> {
  const studyIds = new Set(members.map(({ place }) => place?.study))
  const studies = (await readStudies()).filter(({ id }) => studyIds.has(id))
  if (studyIds.size === 1 && studies.length === 1)
    await openInWorkbench(studies[0].id, title, members)
  else if (members.length > 0)
    openDialog(<MembersDialog setId={setId} title={title} members={members} studies={studies} />)
}
