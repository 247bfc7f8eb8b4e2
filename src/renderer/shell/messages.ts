import { create } from 'zustand'
import { CancelledError } from '../../core/errors'

const NOTICE_MS = 5000

export interface Message {
  text: string
  /** A fault stays until it is dismissed. */
  isFault: boolean
}

export const useMessages = create<{ messages: Message[] }>(() => ({ messages: [] }))

export function dismiss(message: Message): void {
  useMessages.setState(({ messages }) => ({
    messages: messages.filter((other) => other !== message),
  }))
}

function show(message: Message): void {
  useMessages.setState(({ messages }) => ({
    messages: [
      ...messages.filter(({ text, isFault }) => isFault && text !== message.text),
      message,
    ],
  }))
}

/** Once the user has gone on to something else. Faults stay. */
export function dropNotices(): void {
  const { messages } = useMessages.getState()
  if (messages.some(({ isFault }) => !isFault))
    useMessages.setState({ messages: messages.filter(({ isFault }) => isFault) })
}

/** Once its cause has gone. */
export function dismissText(text: string | undefined): void {
  const message = useMessages.getState().messages.find((other) => other.text === text)
  if (message) dismiss(message)
}

export function tell(text: string): void {
  const message = { text, isFault: false }
  show(message)
  setTimeout(() => dismiss(message), NOTICE_MS)
}

export function textOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function complain(error: unknown): void {
  if (error instanceof CancelledError) tell(error.message)
  else show({ text: textOf(error), isFault: true })
}

/** For work that nothing waits on: its failure becomes a message. */
export function attempt(work: Promise<unknown> | void): void {
  void Promise.resolve(work).catch(complain)
}
