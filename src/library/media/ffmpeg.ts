import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { CancelledError, UserError } from '../../core/errors'
import { locateFfmpeg } from './locate-ffmpeg'

/** No playlist and no concat list, which would make ffmpeg open files that the user never gave. */
const CONTAINERS = 'mov,avi,asf,matroska,mpegts,mpeg,flv,wav,w64,aiff,flac,mp3,aac,ogg'

const MAX_LOG_CHARACTERS = 256 * 1024

/** With the protocol in front, no name can pass for an option or an address. */
export function fileUrl(path: string): string {
  return `file:${resolve(path)}`
}

export function inputFile(path: string, formats = CONTAINERS): string[] {
  return ['-protocol_whitelist', 'file', '-format_whitelist', formats, '-i', fileUrl(path)]
}

export interface FfmpegRun {
  args: string[]
  logLevel?: 'info' | 'error'
  input?: Iterable<Uint8Array>
  /** If it gives a promise, ffmpeg waits for that. */
  onOutput?: (bytes: Buffer) => unknown
  signal?: AbortSignal
}

export interface FfmpegResult {
  succeeded: boolean
  log: string
}

/** Settles only once ffmpeg has ended, whatever went wrong. */
export async function runFfmpeg(run: FfmpegRun): Promise<FfmpegResult> {
  const executable = locateFfmpeg()
  if (run.signal?.aborted) throw new CancelledError()
  const args = ['-hide_banner', '-nostdin', '-nostats', '-v', run.logLevel ?? 'error', ...run.args]
  const child = spawn(executable, args, { windowsHide: true })
  const kill = (): void => void child.kill('SIGKILL')
  run.signal?.addEventListener('abort', kill)

  let log = ''
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (log.length < MAX_LOG_CHARACTERS) log += text
  })
  let startError: Error | undefined
  child.on('error', (error) => (startError = error))
  const closed = new Promise((settle) => child.on('close', settle))

  let inputError: Error | undefined
  function* input(): Generator<Uint8Array> {
    try {
      yield* run.input ?? []
    } catch (error) {
      inputError = error as Error
    }
  }
  // A broken pipe only says that ffmpeg has stopped; its log says why.
  pipeline(Readable.from(input()), child.stdin).catch(() => {})

  try {
    for await (const bytes of child.stdout) await run.onOutput?.(bytes as Buffer)
  } catch (error) {
    kill()
    throw error
  } finally {
    await closed
    run.signal?.removeEventListener('abort', kill)
  }
  if (run.signal?.aborted) throw new CancelledError()
  if (inputError) throw inputError
  if (startError) {
    throw new UserError(
      `ffmpeg at ${executable} could not be started (${startError.message}). Install it again.`,
    )
  }
  if (child.signalCode) {
    throw new UserError(
      `ffmpeg was stopped (${child.signalCode}) before it had finished. Try again.`,
    )
  }
  return { succeeded: child.exitCode === 0, log }
}

/** ffmpeg's own last word on a failure, without its prefixes. */
export function lastComplaint(log: string): string {
  const line = log.trim().split('\n').at(-1) ?? ''
  return line
    .replace(/^\[[^\]]*\] */, '')
    .replace(/^file:.*: /, '')
    .trim()
    .replace(/\.$/, '')
}
