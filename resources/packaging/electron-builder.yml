# scripts/package.ts adds Electron, and lays out dist/extra. Paths count from the checkout's root.
appId: org.stertor.app
copyright: Stertor is under the MIT licence
directories:
  output: dist
  buildResources: resources
icon: resources/icon.png
publish: null

# better-sqlite3 uses Node-API, so its binary needs no build for Electron.
npmRebuild: false
files:
  - out/**
  - resources/icon.png
  - '!node_modules/better-sqlite3/{deps,src}'
  - '!node_modules/better-sqlite3/prebuilds/!(${platform}-${arch}).node'
  - '!node_modules/bare-*/prebuilds'
# The native binary alone. All code stays inside the archive.
asar:
  smartUnpack: false
asarUnpack: '**/*.node'
extraResources: { from: dist/extra, to: . }

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  # Electron checks it on Windows and macOS.
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # Stertor keeps no cookies, and this would ask for the system's keyring.
  enableCookieEncryption: false
  loadBrowserProcessSpecificV8Snapshot: false
  resetAdHocDarwinSignature: true

linux:
  target: dir
  executableName: stertor
  category: Science
  maintainer: Stertor

# Untested.
win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

# Untested.
mac:
  target: dmg
  category: public.app-category.medical
