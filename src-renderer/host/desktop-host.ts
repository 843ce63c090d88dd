import type { OnProgress } from '#shared/base/progress';
import type { Bridge, CallArgument, CallName, CallResults } from '#shared/protocol/channels';
import type { JobResult } from '#shared/protocol/jobs';
import { CancelledError, unwrap } from '#shared/protocol/messages';
import { withPacking } from '#shared/protocol/packing';
import type { Host } from './host';
import { nextTask } from './next-task';

declare global {
  interface Window {
    /** Put there by the desktop app's preload. */
    glitchscope?: Bridge<File>;
  }
}

export function desktopHost(bridge: Bridge<File>): Host {
  const watchers = new Map<number, OnProgress | undefined>();
  let lastId = 0;
  const ready: Promise<unknown> = Promise.resolve();
  const lastSent = { urgent: ready, ordinary: ready };
  const call = async <N extends Exclude<CallName, 'readDropped'>>(
    name: N,
    argument: CallArgument<N>,
  ): Promise<CallResults[N]> => {
    const [outcome] = await bridge.call(name, new Set([argument]));
    return unwrap(outcome);
  };
  bridge.listen((event) => {
    if (event.type === 'progress') watchers.get(event.id)?.(event.progress);
  });
  const send = withPacking(async (name, request, { onProgress, signal, urgent = false } = {}) => {
    if (signal?.aborted) throw new CancelledError();
    const id = ++lastId;
    watchers.set(id, onProgress);
    const cancel = (): void => void call('cancelJob', id);
    signal?.addEventListener('abort', cancel);
    const job = { id, name, request, urgent } as unknown as CallArgument<'runJob'>;
    const result = await call('runJob', job).finally(() => {
      watchers.delete(id);
      signal?.removeEventListener('abort', cancel);
    });
    await nextTask();
    return result as JobResult<typeof name>;
  });
  return {
    remembersPaths: true,
    canDownload: true,
    call,
    readDropped: (files) => bridge.readDropped(files).then(unwrap),
    listen: (listener) => bridge.listen((event) => event.type !== 'progress' && listener(event)),
    // An edit can start dozens of jobs. Sending one, and receiving, unpacking and drawing its result, each has a task of its own.
    async run(name, request, options) {
      const queue = options?.urgent ? 'urgent' : 'ordinary';
      await (lastSent[queue] = lastSent[queue].then(nextTask));
      const result = await send(name, request, options);
      await nextTask();
      return result;
    },
  };
}
