import type { CallHandlers, WindowEvent } from '#shared/protocol/channels';
import type { JobRequest, RunJob } from '#shared/protocol/jobs';

export function jobCalls(
  run: RunJob,
  tell: (event: WindowEvent) => void,
): CallHandlers<'runJob' | 'cancelJob'> & { cancelAll(): void } {
  const running = new Map<number, AbortController>();
  return {
    runJob({ id, name, request, urgent }) {
      const controller = new AbortController();
      running.set(id, controller);
      return run(name, request as unknown as JobRequest<typeof name>, {
        urgent,
        signal: controller.signal,
        onProgress: (progress) => tell({ type: 'progress', id, progress }),
      }).finally(() => running.delete(id));
    },
    cancelJob: (id) => running.get(id)?.abort(),
    cancelAll: () => running.forEach((controller) => controller.abort()),
  };
}
