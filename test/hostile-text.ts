/** Stands for a patient's name: where it turns up, a user's text has gone. */
export const SURNAME = 'Zwickau'

/** A formula, markup, SQL and a shell's command, in under the 100 characters of a name. */
export const hostile = (what) =>
  `=${what} ${SURNAME}"';DROP TABLE edits--,<img src=x>$(id>owned)&amp;%s`

/** An option and an address, with what ffmpeg says of a file that it does not know. */
export const hostileFileName = (ending) =>
  `-i concat:a|b %d ${hostile('file')} detected only with low score${ending}`
