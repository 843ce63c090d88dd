import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '#shared/protocol/channels';

type DomFile = Parameters<typeof webUtils.getPathForFile>[0];

/** Old versions of Electron have no webUtils, and new ones have no File.path. */
const pathOf = (file: DomFile): string =>
  webUtils?.getPathForFile(file) ?? (file as { path?: string }).path ?? '';

const bridge: Bridge<DomFile> = {
  // The page never names a path itself: it can read only what the user picked or dropped.
  call: (name, [argument]) =>
    (name as string) === 'readDropped'
      ? Promise.reject(new Error('unknown call'))
      : ipcRenderer.invoke('call', name, argument).then((outcome) => new Set([outcome])),
  readDropped: (files) => ipcRenderer.invoke('call', 'readDropped', files.map(pathOf)),
  listen: (listener) => void ipcRenderer.on('event', (_, event) => listener(event)),
};

contextBridge.exposeInMainWorld('glitchscope', bridge);
