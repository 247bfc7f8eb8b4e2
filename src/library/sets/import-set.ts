import { statSync } from 'node:fs'
import { join } from 'node:path'
import type { SetSummary } from '../../core/sets/set'
import { MAX_NAME_LENGTH } from '../../core/words'
import { readLabelledClips, type LabelledClip } from '../clips/clip-list'
import { decodeClips } from '../clips/decode-clips'
import { FileError, blaming } from '../files/file-errors'
import { partOf, type Job } from '../job'
import type { Library } from '../store/library'
import { makeSet, type Gathered } from './adopt-set'
import { SoundFileWriter } from './set-files'

/** Features are cached by the part, so a cancelled training loses no more work than this. */
const CLIPS_PER_PART = 2000

function checkClips(listPath: string, clips: readonly LabelledClip[]): void {
  const paths = new Set<string>()
  for (const { file, path, label } of clips) {
    if (paths.has(path))
      throw new FileError(listPath, `it lists "${file}" twice. Remove one of the lines.`)
    if (label.length > MAX_NAME_LENGTH) {
      throw new FileError(
        listPath,
        `the label of "${file}" is longer than ${MAX_NAME_LENGTH} characters. Shorten it.`,
      )
    }
    paths.add(path)
  }
}

async function copyClips(
  clips: readonly LabelledClip[],
  scratch: string,
  job: Job,
): Promise<Gathered['parts'][number]> {
  const writer = new SoundFileWriter(scratch)
  try {
    const members: Gathered['parts'][number]['members'] = []
    for await (const { clip, pcm } of decodeClips(clips, job, scratch)) {
      members.push({
        class: clip.label,
        patient: clip.source,
        place: null,
        file: clip.file,
        basis: 'imported',
        labels: [],
        snrDb: null,
        ...writer.add(pcm),
      })
    }
    return { soundFile: writer.finish(), night: null, members }
  } finally {
    writer.close()
  }
}

/** `path` is a list of clips, or a folder with a `labels.csv`. The clips are copied. */
export function importSet(
  library: Library,
  name: string,
  path: string,
  job: Job,
): Promise<SetSummary> {
  return makeSet(library, name, job, async (scratch, gathering) => {
    const isFolder = blaming(path, () => statSync(path)).isDirectory()
    const listPath = isFolder ? join(path, 'labels.csv') : path
    const clips = readLabelledClips(listPath)
    checkClips(listPath, clips)
    const parts: Gathered['parts'] = []
    for (let first = 0; first < clips.length; first += CLIPS_PER_PART) {
      const run = clips.slice(first, first + CLIPS_PER_PART)
      const part = partOf(gathering, first / clips.length, (first + run.length) / clips.length)
      parts.push(await copyClips(run, scratch, part))
    }
    return { query: null, synthetic: false, parts }
  })
}
