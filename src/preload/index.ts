import { contextBridge, ipcRenderer, webUtils } from 'electron'
import type { Bridge, Notice } from './bridge'

const bridge: Bridge = {
  call: (name, args, jobId) => ipcRenderer.invoke('call', name, args, jobId),
  onNotice: (listener) => ipcRenderer.on('notice', (_event, notice: Notice) => listener(notice)),
  pathOf: (file) => webUtils.getPathForFile(file),
}

contextBridge.exposeInMainWorld('stertor', bridge)
