import { UserError } from '../../core/errors'
import { LASTS_TOO_LONG, MAX_NIGHT_FILES, MAX_NIGHT_SECONDS } from '../../core/limits'
import type { NightChoices } from '../../core/model/import'
import type { Channel } from '../../core/model/psg'
import { counted } from '../../core/words'
import { FileError } from '../files/file-errors'
import { fileSource, fingerprint } from '../files/file-source'
import { describeFile } from '../files/inspect'
import { OWN_LABELS, isOwnExport } from '../files/own-export'
import { noSound, recogniseFile } from '../files/recognise'
import type { NightFile, PsgFile, ScoringFile } from '../files/recognise'
import { breaksBefore, orderParts } from '../media/order-parts'
import type { Probe } from '../media/probe'

/** One night's files, sorted by what they are. */
export interface NightFiles {
  parts: Probe[]
  psg: PsgFile | null
  scorings: ScoringFile[]
}

/** A night's files, where the user has said which is which. */
export interface NamedFiles {
  media: string[]
  psg?: string
  scorings?: string[]
}

/** The channels of the EDF at `path`, with the roles that the user has given them. */
export function withChosenRoles<T extends Channel>(
  path: string,
  channels: readonly T[],
  { roles = {} }: NightChoices,
): T[] {
  const labels = channels.map(({ label }) => label)
  const unknown = Object.keys(roles).find((label) => !labels.includes(label))
  if (unknown !== undefined) {
    throw new FileError(
      path,
      `it has no channel "${unknown}". Its channels are: ${labels.join(', ')}.`,
    )
  }
  return channels.map((channel) =>
    Object.hasOwn(roles, channel.label) ? { ...channel, role: roles[channel.label] } : channel,
  )
}

function withRoles(file: PsgFile, choices: NightChoices): PsgFile {
  const signals = withChosenRoles(file.path, file.recording.signals, choices)
  return { ...file, recording: { ...file.recording, signals } }
}

function asScoring({ path, scoring }: PsgFile | ScoringFile): ScoringFile {
  return { kind: 'scoring', path, scoring }
}

/** A file and its copy would double the night. */
function withoutCopies(files: readonly NightFile[]): NightFile[] {
  const prints = files.map(({ path }) => fingerprint(fileSource(path)))
  return files.filter((file, i) =>
    // Silent parts of one length may be the same to the byte, so media go by their paths.
    file.kind === 'media'
      ? files.findIndex(({ path }) => path === file.path) === i
      : prints.indexOf(prints[i]) === i,
  )
}

/** Some systems write their scoring as an EDF with one dummy signal. */
export function mayBeScoring({ recording: { signals, annotations } }: PsgFile): boolean {
  return signals.length === 1 && signals[0].role === null && annotations.length > 0
}

/** By the headers, so that the refusal comes before any decoding. */
function checkLength(parts: readonly Probe[], psg: PsgFile | undefined): void {
  if (psg && psg.recording.duration > MAX_NIGHT_SECONDS)
    throw new FileError(psg.path, `it ${LASTS_TOO_LONG}`)
  const breaks = breaksBefore(parts)
  let seconds = 0
  for (const [i, { path, estimatedSeconds }] of parts.entries()) {
    seconds += breaks[i] + estimatedSeconds
    if (seconds > MAX_NIGHT_SECONDS)
      throw new FileError(path, `${i > 0 ? 'with the parts before it, ' : ''}it ${LASTS_TOO_LONG}`)
  }
}

export function sortFiles(given: readonly NightFile[], choices: NightChoices): NightFiles {
  const files = withoutCopies(given)
  const parts = files.flatMap((file) => (file.kind === 'media' ? [file.probe] : []))
  const mute = parts.find(({ tracks }) => tracks.length === 0)
  if (mute) throw noSound(mute.path)

  const own = files.find((file) => file.kind === 'scoring' && isOwnExport(file.scoring))
  if (own) throw new FileError(own.path, OWN_LABELS)

  const edfs = files.filter((file) => file.kind === 'psg')
  const isScoring = (file: PsgFile): boolean => mayBeScoring(file) && !edfs.every(mayBeScoring)
  const psgs = edfs.filter((file) => !isScoring(file))
  if (psgs.length > 1) {
    throw new UserError(
      `${psgs[0].path} and ${psgs[1].path} are both PSG recordings, and a night has one. Leave one out.`,
    )
  }
  const ordered = orderParts(parts)
  checkLength(ordered, psgs.at(0))
  return {
    parts: ordered,
    psg: psgs.length === 0 ? null : withRoles(psgs[0], choices),
    scorings: [
      ...files.filter((file) => file.kind === 'scoring'),
      ...edfs.filter(isScoring).map(asScoring),
    ],
  }
}

async function recogniseAll(paths: readonly string[], choices: NightChoices): Promise<NightFile[]> {
  if (paths.length > MAX_NIGHT_FILES) {
    throw new UserError(
      `These are over ${counted(MAX_NIGHT_FILES, 'file')}, which is the limit for a night. Give one night at a time.`,
    )
  }
  const files: NightFile[] = []
  for (const path of paths) files.push(await recogniseFile(path, choices))
  return files
}

/** The files may come in any order. */
export async function openNight(
  paths: readonly string[],
  choices: NightChoices,
): Promise<NightFiles> {
  return sortFiles(await recogniseAll(paths, choices), choices)
}

function mistaken(file: NightFile, wanted: string): FileError {
  const is = { media: 'a recording', psg: 'a PSG', scoring: 'a scoring' }[file.kind]
  return new FileError(file.path, `it is ${is} (${describeFile(file)}), where ${wanted} is needed.`)
}

/** An EDF may stand for the media, and then its microphone channel is the sound. */
export async function openNamedFiles(
  named: NamedFiles,
  choices: NightChoices,
): Promise<NightFiles> {
  const media = await recogniseAll(named.media, choices)
  const psgs = await recogniseAll(named.psg === undefined ? [] : [named.psg], choices)
  const scorings = (await recogniseAll(named.scorings ?? [], choices)).map((file) => {
    if (file.kind === 'media') throw mistaken(file, 'a scoring')
    return asScoring(file)
  })
  for (const file of psgs) if (file.kind !== 'psg') throw mistaken(file, 'an EDF with signals')
  for (const file of media) {
    const isSound = file.kind === 'media' || (file.kind === 'psg' && media.length === 1)
    if (!isSound) throw mistaken(file, 'a video or a sound')
  }
  return sortFiles([...media, ...psgs, ...scorings], choices)
}
