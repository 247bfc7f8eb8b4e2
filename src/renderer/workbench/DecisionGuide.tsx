import { useCallback, type JSX } from 'react'
import type { LedgerEpisode } from '../../core/labels/ledger'
import { className } from '../../core/model/classes'
import type { ModelProposals } from '../../core/sets/trained'
import { classKey, classStyle } from '../night/ClassChip'
import { currentEpisode, nightIfOpen, useNight } from '../night/store'
import { playMember } from '../sets/members'
import { ask } from '../shell/bridge'
import { Icon } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { useSettings } from '../shell/settings'
import { useAnswer } from '../shell/use-answer'

const BARS = 3

/** A doctor who moves on sooner than this is in no doubt, and the search would only slow them. */
const LINGER_MS = 300

function Similar({ episode }: { episode: LedgerEpisode }): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const answer = useAnswer(
    useCallback(async () => {
      await new Promise((resolve) => setTimeout(resolve, LINGER_MS))
      const night = nightIfOpen()
      return night?.currentId === episode.id
        ? {
            episode,
            members: await ask('similarSounds', night.study.id, {
              start: episode.start,
              end: episode.end,
            }),
          }
        : null
    }, [episode]),
  )
  const members = answer?.episode === episode ? answer.members : []
  return (
    <div className="row similar" role="group" aria-label="Similar labelled sounds">
      <small className="spacer">
        Similar <kbd>Y</kbd>
      </small>
      {members.map(({ setId, memberId, class: classId, patient }) => {
        const name = `${className(classId, labClasses)}, of ${patient}`
        const key = classKey(classId, labClasses) ?? classId[0]
        return (
          <button
            key={memberId}
            style={classStyle(classId)}
            title={name}
            aria-label={`Play ${key}: ${name}`}
            onClick={() => attempt(playMember(setId, memberId))}
          >
            <Icon name="play" />
            <span className="digit">{key}</span>
          </button>
        )
      })}
    </div>
  )
}

function Probabilities({
  classes,
  probabilities,
}: Pick<ModelProposals, 'classes'> & { probabilities: readonly number[] }): JSX.Element {
  const labClasses = useSettings((settings) => settings.labClasses)
  const likeliest = [...classes.keys()]
    .sort((a, b) => probabilities[b] - probabilities[a])
    .slice(0, BARS)
  return (
    <ul className="probabilities">
      {likeliest.map((k) => (
        <li key={k} style={classStyle(classes[k])}>
          <span className="clipped">{className(classes[k], labClasses)}</span>
          <progress aria-hidden value={probabilities[k]} />
          <span className="number">{Math.round(100 * probabilities[k])}%</span>
        </li>
      ))}
    </ul>
  )
}

/** What the applied model makes of the episode, and the labelled sounds that are most like it. */
export function DecisionGuide(): JSX.Element | null {
  const proposals = useNight((night) => night.modelProposals)
  const episode = useNight(currentEpisode)
  const prediction = useNight(({ advice, currentId }) => advice.get(currentId ?? '')?.prediction)
  if (!proposals) return null
  return (
    <section className="guide-panel" aria-label="Decision guide">
      <div className="row">
        <h2 className="clipped spacer" title={proposals.model.name}>
          {proposals.model.name}
        </h2>
        {proposals.seenPatient && (
          <span
            className="badge warning"
            title="It was trained on this patient, so it does better here than on a new one."
          >
            patient seen
          </span>
        )}
      </div>
      {prediction ? (
        <Probabilities classes={proposals.classes} probabilities={prediction.probabilities} />
      ) : (
        <small className="spacer">
          {episode && 'The model has not heard this episode. Apply it again.'}
        </small>
      )}
      {episode && <Similar episode={episode} />}
    </section>
  )
}
