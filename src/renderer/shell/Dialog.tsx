import { useId, useLayoutEffect, useRef, type JSX, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { create } from 'zustand'
import { attempt } from './messages'

const useDialog = create<{ dialog: JSX.Element | null }>(() => ({ dialog: null }))

export function isDialogOpen(): boolean {
  return useDialog.getState().dialog !== null
}

export function closeDialog(): void {
  flushSync(() => useDialog.setState({ dialog: null }))
}

/** At once, so that the very next key lands in the dialog. */
export function openDialog(dialog: JSX.Element): void {
  closeDialog()
  flushSync(() => useDialog.setState({ dialog }))
}

export function DialogHost(): JSX.Element | null {
  return useDialog(({ dialog }) => dialog)
}

interface Props {
  title: string
  size?: 'narrow' | 'medium' | 'wide'
  /** Without it, the dialog only informs, and has a button to close it. */
  submit?: {
    name: string
    disabled?: boolean
    isDestructive?: boolean
    /** In a dialog with no field, Enter would otherwise cancel. */
    isFirst?: boolean
    run(): void | Promise<void>
  }
  cancelName?: string
  /** It opens amid fast keys, so the focus starts on the button that does nothing. */
  isCautious?: boolean
  children: ReactNode
}

export function Dialog({
  title,
  size = 'narrow',
  submit,
  cancelName,
  isCautious,
  children,
}: Props): JSX.Element {
  const element = useRef<HTMLDialogElement>(null)
  const titleId = useId()
  useLayoutEffect(() => {
    const dialog = element.current
    dialog?.showModal()
    dialog?.querySelector<HTMLElement>('[data-first]')?.focus()
    return () => dialog?.close()
  }, [])

  return (
    <dialog
      ref={element}
      className={size}
      aria-labelledby={titleId}
      onCancel={(event) => {
        event.preventDefault()
        closeDialog()
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault()
          if (!submit || submit.disabled) return
          closeDialog()
          attempt(submit.run())
        }}
      >
        <h2 id={titleId}>{title}</h2>
        <div className="dialog-body" tabIndex={size === 'wide' ? 0 : undefined}>
          {children}
        </div>
        <footer>
          <button type="button" data-first={isCautious || undefined} onClick={closeDialog}>
            {cancelName ?? (submit ? 'Cancel' : 'Close')}
          </button>
          {submit && (
            <button
              className={submit.isDestructive ? 'destructive' : 'primary'}
              disabled={submit.disabled}
              data-first={submit.isFirst || undefined}
            >
              {submit.name}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  )
}
