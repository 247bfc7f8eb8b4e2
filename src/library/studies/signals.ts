import { envelopesOf } from '../../core/analysis/envelope'
import { SUBTRACTION_CONTEXT_SECONDS } from '../../core/analysis/spectral-subtraction'
import { loadFft } from '../../core/dsp/fft'
import type { Columns } from '../../core/dsp/min-max'
import { spectrogram } from '../../core/dsp/spectrogram'
import { UserError } from '../../core/errors'
import { toSample, toSampleRange } from '../../core/model/audio'
import { TILE_COLUMNS, tileRange, type SignalName, type TileAddress } from '../../core/model/tiles'
import { treatForListening, type Treatment } from '../../core/night/listening'
import { syncOverlay, type Overlay } from '../../core/sync/overlay'
import type { Interval } from '../../core/time/interval'
import type { SyncMap } from '../../core/time/sync-map'
import type { Library } from '../store/library'
import type { SampleFile } from '../store/sample-file'
import { channelFile, loudnessFile, readLoudness, soundFile } from '../store/study-files'
import { readChannel, readContent, readStudy } from '../store/study-rows'
import { storedSignals } from './store-psg'

/** Lets the levelling settle, so that stretches join without a seam. */
const SETTLING_SECONDS = 0.6

const MAX_BLOCK_SAMPLES = 2 ** 19

/** More than half of a spectrogram's window. */
const BLOCK_MARGIN_SAMPLES = 1024

function fileOf(library: Library, id: string, signal: SignalName): SampleFile {
  const folder = library.studyFolder(id)
  if (signal === 'sound') return soundFile(folder)
  if (signal === 'loudness') return loudnessFile(folder)
  const stored = readChannel(library.db, id, signal)?.stored
  if (!stored)
    throw new UserError('That channel is no longer in the library. Open the night again.')
  return channelFile(folder, stored)
}

export function readTile(
  library: Library,
  id: string,
  signal: SignalName,
  tile: TileAddress,
): Columns {
  return fileOf(library, id, signal).columns(tileRange(tile), TILE_COLUMNS)
}

export async function readSpectrogram(
  library: Library,
  id: string,
  range: Interval,
  columns: number,
): Promise<Uint8Array> {
  await loadFft()
  const sound = soundFile(library.studyFolder(id))
  const { startSample, endSample } = toSampleRange(range)
  if (endSample - startSample > MAX_BLOCK_SAMPLES)
    return spectrogram((from, to) => sound.read(from, to, 0), range, columns)
  // One read is far quicker than one for each column.
  const first = startSample - BLOCK_MARGIN_SAMPLES
  const block = sound.read(first, endSample + BLOCK_MARGIN_SAMPLES, 0)
  return spectrogram((from, to) => block.subarray(from - first, to - first), range, columns)
}

/** The sound as it goes to the loudspeaker. */
export async function readSound(
  library: Library,
  id: string,
  range: Interval,
  treatment: Treatment,
): Promise<Float32Array> {
  await loadFft()
  const { startSample, endSample } = toSampleRange(range)
  const margin = toSample(treatment.denoised ? SUBTRACTION_CONTEXT_SECONDS : SETTLING_SECONDS)
  const samples = soundFile(library.studyFolder(id)).read(
    startSample - margin,
    endSample + margin,
    0,
  )
  return treatForListening(samples, treatment).slice(margin, -margin)
}

/** The night's loudness in steps of half a second, with its levels evened out. */
export function readEnvelope(library: Library, id: string): Float32Array {
  const { levels } = readContent(library.db, id, 'sound')
  return envelopesOf({ levels, loudnessDb: readLoudness(library.studyFolder(id)) }).evened
}

/** A stretch of the PSG's best evidence, with the sound laid over it through `anchors`. */
export function readSyncOverlay(
  library: Library,
  id: string,
  anchors: SyncMap,
  range: Interval,
  points: number,
): Overlay | null {
  const folder = library.studyFolder(id)
  const { psg, automaticSync, duration, gaps } = readStudy(library.db, id)
  if (!psg) return null
  const evidence = { ...psg, signals: storedSignals(psg.channels, folder) }
  const sound = { duration, gaps, loudnessDb: readLoudness(folder) }
  return syncOverlay(sound, evidence, { anchors, source: automaticSync?.source }, range, points)
}
