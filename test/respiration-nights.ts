import { readdirSync } from 'node:fs'
import { apneaAccuracy, type ApneaAccuracy } from '../src/core/evaluation/accuracy'
import { bestRespiration } from '../src/core/night/flow-opinion'
import { openNight } from '../src/library/night/open-night'
import { combineSources, sourcesOf } from '../src/library/night/psg-sources'
import { labData } from './lab-data'

/** The apneas of a real night's flow, against the scoring in its folder. */
export async function flowAccuracy(name: string): Promise<ApneaAccuracy> {
  const paths = readdirSync(labData('respiration', name)).map((file) =>
    labData('respiration', name, file),
  )
  const night = await openNight(paths, {})
  const found = bestRespiration(night.psg?.recording.signals ?? [])
  return apneaAccuracy(combineSources(sourcesOf(night))?.events ?? [], found?.apneas ?? [])
}
