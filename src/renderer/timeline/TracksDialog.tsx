import type { JSX } from 'react'
import { reloadNight } from '../night/open'
import { night } from '../night/store'
import { runJob } from '../shell/bridge'
import { Dialog } from '../shell/Dialog'
import { Checkbox } from '../shell/fields'
import { Icon, type IconName } from '../shell/Icon'
import { attempt } from '../shell/messages'
import { changeSettings } from '../shell/settings'
import { rememberTracks, withFactor, withMoved, type PlacedTrack } from './track-list'
import { GAIN_STEP } from './Tracks'
import { useTracks } from './use-tracks'

const HEIGHT_STEP = 1.25

export function TracksDialog(): JSX.Element {
  const tracks = useTracks()

  const setShown = async (track: PlacedTrack, shown: boolean): Promise<void> => {
    rememberTracks(tracks.map((other) => (other === track ? { ...track, shown } : other)))
    if (track.missingChannel === undefined) return
    await runJob(`Reading ${track.name}`, 'keepChannel', night().study.id, track.missingChannel)
    await reloadNight()
  }

  const button = (icon: IconName, label: string, arrange: () => PlacedTrack[]): JSX.Element => (
    <button
      type="button"
      className="quiet"
      aria-label={label}
      onClick={() => rememberTracks(arrange())}
    >
      <Icon name={icon} />
    </button>
  )

  const stepper = (
    track: PlacedTrack,
    what: 'height' | 'gain',
    step: number,
    [less, more]: string[],
  ): JSX.Element => (
    <span className="stepper">
      {button('minus', `${less} ${track.name}`, () =>
        withFactor(tracks, track.key, what, 1 / step),
      )}
      <span className="number">{Number(track[what].toPrecision(track[what] < 10 ? 2 : 3))}×</span>
      {button('plus', `${more} ${track.name}`, () => withFactor(tracks, track.key, what, step))}
    </span>
  )

  return (
    <Dialog title="Tracks" size="medium">
      <table className="compact track-table">
        <thead>
          <tr>
            <th>Shown</th>
            <th>Height</th>
            <th>Scale</th>
            <th>Order</th>
          </tr>
        </thead>
        <tbody>
          {tracks.map((track, i) => (
            <tr key={track.key}>
              <td>
                <Checkbox
                  label={track.name}
                  checked={track.shown}
                  onChange={(shown) => attempt(setShown(track, shown))}
                />
              </td>
              <td>{stepper(track, 'height', HEIGHT_STEP, ['Lower', 'Heighten'])}</td>
              <td>
                {'weight' in track.size && stepper(track, 'gain', GAIN_STEP, ['Shrink', 'Enlarge'])}
              </td>
              <td>
                <span className="stepper">
                  {button('up', `Move ${track.name} up`, () =>
                    withMoved(tracks, track.key, (tracks[i - 1] ?? track).key),
                  )}
                  {button('down', `Move ${track.name} down`, () =>
                    withMoved(tracks, track.key, (tracks[i + 1] ?? track).key),
                  )}
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <div className="row">
        <small className="spacer">The arrangement is remembered for every night.</small>
        <button type="button" onClick={() => changeSettings({ tracks: [] })}>
          Back to the usual
        </button>
      </div>
    </Dialog>
  )
}
