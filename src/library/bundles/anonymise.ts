import { basename } from 'node:path'
import type { StudyContents } from '../store/study-rows'

/** The one warning on the sound that does not put its file's name first, before a colon. */
const OVERLAPPING_NAMES = /(?<=^By their clocks ).*(?= overlap\.)/s

/** Labs name files and folders after their patients. A file's fingerprint is enough to find it again. */
export function withoutFileNames(contents: StudyContents): StudyContents {
  const { sound, sources, psg } = contents
  // Scorings are combined in the order of their names, which the new names keep.
  const scorings = sources
    .filter(({ kind }) => kind === 'scoring')
    .toSorted((a, b) => basename(a.path).localeCompare(basename(b.path), 'en'))
  const renamed = sources.map((source) => ({
    ...source,
    path: source.kind === 'psg' ? 'PSG' : `Scoring ${scorings.indexOf(source) + 1}`,
  }))
  const parts = sound.parts.map((part, i) => ({ ...part, path: `Recording ${i + 1}` }))

  const inPsg = renamer(sources, renamed)
  const inSound = renamer(sound.parts, parts)
  // A recording may have been renamed since its warnings were written.
  const ofRecording = (warning: string): string =>
    OVERLAPPING_NAMES.test(warning)
      ? warning.replace(OVERLAPPING_NAMES, 'two recordings')
      : inSound(warning).replace(/^(?!Recording \d+: ).*?: /s, 'The recording: ')
  return {
    ...contents,
    sound: { ...sound, parts, warnings: sound.warnings.map(ofRecording) },
    sources: renamed,
    psg: psg && { ...psg, warnings: psg.warnings.map(inPsg) },
  }
}

function renamer(
  before: readonly { path: string }[],
  after: readonly { path: string }[],
): (text: string) => string {
  const names = before
    .map(({ path }, i) => ({ from: basename(path), to: after[i].path }))
    .sort((a, b) => b.from.length - a.from.length)
  return (text) => names.reduce((result, { from, to }) => result.replaceAll(from, to), text)
}
