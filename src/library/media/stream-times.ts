// A header's duration is rounded, and in a truncated file untrue, so these read the packets.
import type { Interval } from '../../core/time/interval'
import { runFfmpeg } from './ffmpeg'
import type { Probe } from './probe'

/** Far enough back from the end to land on a key frame's packet. */
const TAIL_SECONDS = 2

const LIST_PACKETS = '-c copy -copyinkf -avoid_negative_ts 0 -f framecrc pipe:1'.split(' ')

/** `onPacket` gets each packet's stream, counted among those that `args` map, and its time. */
async function listPackets(
  args: string[],
  signal: AbortSignal,
  onPacket: (stream: number, packet: Interval) => void,
): Promise<void> {
  const tickSeconds: number[] = []
  let unfinished = ''
  await runFfmpeg({
    args: [...args, ...LIST_PACKETS],
    signal,
    onOutput(bytes) {
      const lines = (unfinished + bytes.toString('latin1')).split('\n')
      unfinished = lines.pop() ?? ''
      for (const line of lines) {
        const timeBase = /^#tb (\d+): (\d+)\/(\d+)/.exec(line)
        if (timeBase) tickSeconds[+timeBase[1]] = +timeBase[2] / +timeBase[3]
        if (line.startsWith('#')) continue
        const [stream, decodeTime, showTime, ticks] = line.split(',').map(Number)
        const start = Math.max(decodeTime, showTime) * tickSeconds[stream]
        if (!Number.isNaN(start))
          onPacket(stream, { start, end: start + ticks * tickSeconds[stream] })
      }
    },
  })
}

/** Infinity where there is no picture. */
export async function pictureStart(part: Probe, signal: AbortSignal): Promise<number> {
  if (!part.picture) return Infinity
  const starts: number[] = []
  const args = [...part.input, '-map', `0:${part.picture.stream}`, '-frames:v', '3']
  await listPackets(args, signal, (_, { start }) => starts.push(start))
  const [first = Infinity, second, third] = starts
  // An AVI has no timestamps. Its picture starts late by empty frames after the first.
  const isLate = part.container === 'avi' && starts.length === 3
  return Math.max(0, first, isLate ? second - (third - second) : 0)
}

/** One end for each of `streams`, or -Infinity for a stream that has ended well before `near`. */
export async function streamEnds(
  { input }: Probe,
  streams: readonly number[],
  near: number,
  signal: AbortSignal,
): Promise<number[]> {
  const from = Math.max(0, Math.floor(near - TAIL_SECONDS))
  const seek = from > 0 ? ['-ss', String(from)] : []
  const maps = streams.flatMap((stream) => ['-map', `0:${stream}`])
  const ends = streams.map(() => -Infinity)
  await listPackets([...seek, ...input, ...maps], signal, (stream, { end }) => {
    ends[stream] = Math.max(ends[stream], from + end)
  })
  return ends
}
