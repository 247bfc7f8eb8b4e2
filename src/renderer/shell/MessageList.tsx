import type { JSX } from 'react'
import { Icon } from './Icon'
import { dismiss, useMessages } from './messages'

export function MessageList(): JSX.Element {
  const { messages } = useMessages()
  return (
    <div className="messages" role="status">
      {messages.map((message) => (
        <div
          key={message.text}
          className={message.isFault ? 'message fault' : 'message'}
          role={message.isFault ? 'alert' : undefined}
        >
          {message.isFault && <Icon name="warning" />}
          <p>{message.text}</p>
          {message.isFault && (
            <button className="quiet" aria-label="Dismiss" onClick={() => dismiss(message)}>
              <Icon name="close" />
            </button>
          )}
        </div>
      ))}
    </div>
  )
}
