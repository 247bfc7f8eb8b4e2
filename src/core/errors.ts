/** A fault that the user can mend. Its message is shown as it is, without a stack trace. */
export class UserError extends Error {
  override name = 'UserError'
}

/** A fault in a file's content, raised by a parser that does not know the file's name. */
export class FormatError extends UserError {
  override name = 'FormatError'
}

export class CancelledError extends Error {
  override name = 'CancelledError'

  constructor() {
    super('Cancelled. Nothing was changed.')
  }
}
