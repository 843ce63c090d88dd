import type { OnProgress } from '#shared/base/progress';
import type { Bridge, CallArgument } from '#shared/protocol/channels';
import type { JobResult } from '#shared/protocol/jobs';
import { unwrap } from '#shared/protocol/messages';
import type { Host } from './host';

declare global {
  interface Window {
    /** Put there by the desktop app's preload. */
    glitchscope?: Bridge<File>;
  }
}

export function desktopHost(bridge: Bridge<File>): Host {
  const watchers = new Map<number, OnProgress | undefined>();
  let lastId = 0;
  bridge.listen((event) => {
    if (event.type === 'progress') watchers.get(event.id)?.(event.progress);
  });
  return {
    remembersPaths: true,
    launch: () => bridge.call('launch', null).then(unwrap),
    launchFiles: () => bridge.call('launchFiles', null).then(unwrap),
    chooseFiles: () => bridge.call('chooseFiles', null).then(unwrap),
    readDropped: (files) => bridge.readDropped(files).then(unwrap),
    changeSettings: (change) => bridge.call('changeSettings', change).then(unwrap),
    choosePath: (setting) => bridge.call('choosePath', setting).then(unwrap),
    onMenu: (listener) =>
      bridge.listen((event) => event.type === 'menu' && listener(event.command)),
    async run(name, request, { onProgress, signal } = {}) {
      const id = ++lastId;
      watchers.set(id, onProgress);
      signal?.addEventListener('abort', () => void bridge.call('cancelJob', id));
      const job = { id, name, request } as unknown as CallArgument<'runJob'>;
      const outcome = await bridge.call('runJob', job).finally(() => watchers.delete(id));
      return unwrap(outcome) as JobResult<typeof name>;
    },
  };
}
