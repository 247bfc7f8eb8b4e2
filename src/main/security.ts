import { app, session } from 'electron'
import { APP_ORIGIN } from './protocol'

/** Set by `npm run dev`, whose page comes from Vite's server on this machine. */
export const DEV_SERVER = import.meta.env.DEV ? process.env.ELECTRON_RENDERER_URL : undefined

function isOwn(url: string): boolean {
  const origins = [
    APP_ORIGIN,
    ...(DEV_SERVER ? [DEV_SERVER, DEV_SERVER.replace('http', 'ws'), 'devtools:/'] : []),
  ]
  return origins.some((origin) => url.startsWith(`${origin}/`))
}

/** Must run before the app is ready. */
export function lockDown(): void {
  // Even a request that passed every other guard would find no host.
  app.commandLine.appendSwitch(
    'host-resolver-rules',
    `MAP * ~NOTFOUND${DEV_SERVER ? ', EXCLUDE localhost' : ''}`,
  )
  app.commandLine.appendSwitch('no-proxy-server')
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.on('will-navigate', (event) => {
      if (!DEV_SERVER || !isOwn(event.url)) event.preventDefault()
    })
    contents.on('will-attach-webview', (event) => event.preventDefault())
    // WebRTC's datagrams pass by the content security policy, the request filter and the resolver.
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp')
  })
  app.on('session-created', (created) => {
    // The spell checker would download its dictionaries.
    created.setSpellCheckerLanguages([])
    created.setSpellCheckerEnabled(false)
    created.setPermissionRequestHandler((_contents, _permission, grant) => grant(false))
    created.setPermissionCheckHandler(() => false)
    created.on('will-download', (event) => event.preventDefault())
  })
  void app.whenReady().then(() => {
    const { webRequest } = session.defaultSession
    webRequest.onBeforeRequest(({ url }, decide) => decide({ cancel: !isOwn(url) }))
  })
}
