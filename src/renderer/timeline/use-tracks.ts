import { useMemo } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { useNight } from '../night/store'
import { useSettings } from '../shell/settings'
import { arranged, tracksOf, type PlacedTrack } from './track-list'

export function useTracks(): PlacedTrack[] {
  const shown = useNight(
    useShallow(({ study, events, stages, disagreements, blindness }) => ({
      study,
      events,
      stages,
      disagreements,
      blindness,
    })),
  )
  const settings = useSettings((settings) => settings.tracks)
  const tracks = useMemo(() => tracksOf(shown), [shown])
  return useMemo(() => arranged(tracks, settings), [tracks, settings])
}
