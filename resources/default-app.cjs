// The fallback Electron comes without the built-in app that runs `electron FOLDER`. This is one.
const { app } = require('electron')
const { join, resolve } = require('node:path')

const words = process.argv.slice(1)
const isModuleToRequire = (_word, index) => ['-r', '--require'].includes(words[index - 1])
const folder = words.find((word, index) => !word.startsWith('-') && !isModuleToRequire(word, index))

if (folder === undefined) {
  console.error('Usage: electron [--require MODULE]... FOLDER')
  app.exit(2)
} else {
  process.defaultApp = true
  words.filter(isModuleToRequire).forEach((module) => require(module))
  const { productName, name, version, main } = require(resolve(folder, 'package.json'))
  app.setName(productName ?? name)
  app.setVersion(version)
  app.setAppPath(resolve(folder))
  require(join(app.getAppPath(), main))
}
