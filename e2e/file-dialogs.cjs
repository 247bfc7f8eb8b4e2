// Loaded into the main process. The system's file dialogs cannot be driven, so a file answers for them.
const { dialog } = require('electron')
const { readFileSync } = require('node:fs')

const answer = () => JSON.parse(readFileSync(process.env.STERTOR_DIALOG_ANSWER, 'utf8'))

dialog.showOpenDialog = async () => ({ canceled: false, filePaths: answer() })
dialog.showSaveDialog = async () => ({ canceled: false, filePath: answer()[0] })
