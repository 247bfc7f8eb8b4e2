import { fold } from '../../core/formats/fold'
import { bestRespiration, type ChannelRespiration } from '../../core/night/flow-opinion'
import { FileError } from '../files/file-errors'
import { describeFile } from '../files/inspect'
import { recogniseFile } from '../files/recognise'

/** What an EDF's flow shows: that of the channel `label`, or else of its best flow channel. */
export async function respirationOf(
  path: string,
  label?: string,
): Promise<ChannelRespiration & { warnings: string[] }> {
  const file = await recogniseFile(path)
  if (file.kind !== 'psg')
    throw new FileError(path, `it has no signals (${describeFile(file)}). Give the night’s EDF.`)
  const { signals, warnings } = file.recording
  const named =
    signals.find((signal) => signal.label === label) ??
    signals.find((signal) => fold(signal.label) === fold(label ?? ''))
  const respiration = bestRespiration(
    label === undefined ? signals : named ? [{ ...named, role: 'flow' }] : [],
  )
  if (respiration) return { ...respiration, warnings }
  const lacks =
    label === undefined ? 'no channel that is named like a flow' : `no channel "${label}"`
  throw new FileError(
    path,
    `it has ${lacks}. Name one of: ${signals.map((signal) => signal.label).join(', ')}.`,
  )
}
