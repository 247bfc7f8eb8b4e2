/**
 * A desktop keeps what an app prints. So this tells a fault's kind and its place in the code, and
 * never its message, which may quote a path, a name or a note.
 */
export function logFault(fault: unknown): void {
  if (!(fault instanceof Error)) return console.error(`A fault of the type ${typeof fault}`)
  const { name, message, stack = '', code = '' } = fault as NodeJS.ErrnoException
  const at = stack.indexOf(message)
  const frames = at === -1 ? [] : (stack.slice(at + message.length).match(/^ +at .*/gm) ?? [])
  console.error([`${name} ${code}`.trim(), ...frames].join('\n'))
}
