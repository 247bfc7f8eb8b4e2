import { className } from '../../core/model/classes'
import { seesAll } from '../night/actions'
import { reloadNight } from '../night/open'
import { currentEpisode, isOn, night, nightIfOpen } from '../night/store'
import { playMember } from '../sets/members'
import { ImportSetDialog } from '../sets/SetDialogs'
import type { ActionGroup } from '../shell/actions'
import { ask, runJob } from '../shell/bridge'
import { openDialog } from '../shell/Dialog'
import { tell } from '../shell/messages'
import { useSection } from '../shell/sections'
import { useSettings } from '../shell/settings'
import { ApplyDialog } from './ModelDialogs'
import { refreshModels } from './store'

async function importModel(): Promise<void> {
  for (const path of await ask('choosePaths', 'Choose a model file', 'file')) {
    await refreshModels({ shownId: (await runJob('Reading the model', 'importModel', path)).id })
    useSection.setState({ section: 'models' })
  }
}

export const MODEL_FILE_ACTIONS: ActionGroup = {
  menu: 'File',
  title: 'Sets and models',
  when: () => nightIfOpen() === null && useSettings.getState().blindness === 'none',
  actions: () => [
    {
      id: 'import-set',
      name: 'Import clips as a set…',
      run: () => openDialog(<ImportSetDialog />),
    },
    { id: 'import-model', name: 'Import a model…', run: importModel },
  ],
}

async function applyToNight(): Promise<void> {
  const { study } = night()
  const models = await ask('listModels')
  if (models.length > 0) openDialog(<ApplyDialog models={models} studies={[study]} />)
  else tell('There is no model yet. Close the night, freeze a set under Sets, and train one on it.')
}

let lastPlayed = { episodeId: '', rank: 0 }

/** Each press plays the next. */
async function playSimilar(): Promise<void> {
  const episode = currentEpisode()
  const similar = episode
    ? await ask('similarSounds', night().study.id, { start: episode.start, end: episode.end })
    : []
  if (!episode || similar.length === 0) return tell('There is no similar sound to play.')
  lastPlayed = {
    episodeId: episode.id,
    rank: lastPlayed.episodeId === episode.id ? (lastPlayed.rank + 1) % similar.length : 0,
  }
  const { setId, memberId, class: classId, patient } = similar[lastPlayed.rank]
  tell(
    `Similar sound ${lastPlayed.rank + 1} of ${similar.length}: ${className(classId, useSettings.getState().labClasses)}, of ${patient}.`,
  )
  await playMember(setId, memberId)
}

const hasModel = (): boolean => Boolean(nightIfOpen()?.modelProposals)

export const MODEL_ACTIONS: ActionGroup = {
  menu: 'Label',
  title: 'Model',
  actions: () => [
    { id: 'apply-model', name: 'Apply a model…', when: seesAll, run: applyToNight },
    {
      id: 'play-similar',
      name: 'Play a similar sound',
      keys: ['Y'],
      when: () => hasModel() && isOn('workbench'),
      run: playSimilar,
    },
    {
      id: 'remove-proposals',
      name: 'Take the model’s proposals away',
      when: hasModel,
      run: () => ask('removeModelProposals', night().study.id).then(reloadNight),
    },
  ],
}
