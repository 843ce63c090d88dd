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
    call: (name, argument) => bridge.call(name, argument).then(unwrap),
    readDropped: (files) => bridge.readDropped(files).then(unwrap),
    listen: (listener) => bridge.listen((event) => event.type !== 'progress' && listener(event)),
    async run(name, request, { onProgress, signal, urgent = false } = {}) {
      const id = ++lastId;
      watchers.set(id, onProgress);
      signal?.addEventListener('abort', () => void bridge.call('cancelJob', id));
      const job = { id, name, request, urgent } as unknown as CallArgument<'runJob'>;
      const outcome = await bridge.call('runJob', job).finally(() => watchers.delete(id));
      return unwrap(outcome) as JobResult<typeof name>;
    },
  };
}
