import { loadFft } from '../../core/dsp/fft'
import type { Columns } from '../../core/dsp/min-max'
import { spectrogram } from '../../core/dsp/spectrogram'
import { UserError } from '../../core/errors'
import { toSample, toSampleRange } from '../../core/model/audio'
import { TILE_COLUMNS, tileRange, type SignalName, type TileAddress } from '../../core/model/tiles'
import { treatForListening, type Treatment } from '../../core/night/listening'
import type { Interval } from '../../core/time/interval'
import type { Library } from '../store/library'
import type { SampleFile } from '../store/sample-file'
import { channelFile, loudnessFile, soundFile } from '../store/study-files'
import { readChannel } from '../store/study-rows'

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
  return spectrogram((from, to) => sound.read(from, to, 0), range, columns)
}

/** Lets the filters and the levelling settle, so that stretches join without a seam. */
const MARGIN_SECONDS = 3

/** The sound as it goes to the loudspeaker. */
export async function readSound(
  library: Library,
  id: string,
  range: Interval,
  treatment: Treatment,
): Promise<Float32Array> {
  await loadFft()
  const { startSample, endSample } = toSampleRange(range)
  const margin = toSample(MARGIN_SECONDS)
  const samples = soundFile(library.studyFolder(id)).read(
    startSample - margin,
    endSample + margin,
    0,
  )
  return treatForListening(samples, treatment).slice(margin, -margin)
}
