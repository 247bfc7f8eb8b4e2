import { ask } from './bridge'
import { fileName } from './fields'
import { tell } from './messages'

/** Asks where to write. `write` does it, and says what it wrote. */
export async function saveAs(
  title: string,
  name: string,
  write: (path: string) => Promise<string>,
): Promise<void> {
  // A dot in front would hide the file, and a dash would pass for an option.
  const offered = name.replace(/[^\p{L}\p{N}.-]+/gu, '_').replace(/^[._-]+/, '')
  const path = await ask('chooseSavePath', title, offered)
  if (path !== null) tell(`Wrote ${await write(path)} to ${fileName(path)}.`)
}
