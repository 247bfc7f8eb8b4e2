import type { JSX } from 'react'
import { ActionButton } from '../shell/ActionButton'
import { useSettings } from '../shell/settings'
import type { ListeningSwitch } from './actions'
import { usePlayer } from './player'

const SWITCHES: [ListeningSwitch, string][] = [
  ['autoplay', 'Auto'],
  ['context', 'Context'],
  ['loop', 'Loop'],
  ['levelled', 'Level'],
  ['denoised', 'Denoise'],
]

function PlayButton(): JSX.Element {
  const isPlaying = usePlayer(({ playback }) => playback !== null)
  return <ActionButton action="play" icon={isPlaying ? 'stop' : 'play'} pressed={isPlaying} />
}

export function ListeningControls(): JSX.Element {
  const listening = useSettings((settings) => settings.listening)
  return (
    <div className="row" role="group" aria-label="Listen">
      <PlayButton />
      <div className="segments">
        {SWITCHES.map(([id, name]) => (
          <ActionButton key={id} action={id} pressed={listening[id]}>
            {name}
          </ActionButton>
        ))}
      </div>
      <ActionButton action="next-speed" className="speed number">
        {listening.speed}×
      </ActionButton>
    </div>
  )
}
