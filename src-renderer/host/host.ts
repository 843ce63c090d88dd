import type {
  CallArgument,
  CallName,
  CallResults,
  Chosen,
  HostEvent,
} from '#shared/protocol/channels';
import type { RunJob } from '#shared/protocol/jobs';

export type HostCall = Exclude<CallName, 'readDropped' | 'runJob' | 'cancelJob'>;

/** All that the window needs from outside itself. It does not know which host it has. */
export interface Host {
  /** Whether a chosen file or folder is still there at the next start. */
  remembersPaths: boolean;
  /** Whether it has a cache to download clock files into. */
  canDownload: boolean;
  /** shared/protocol/channels.ts lists the calls. */
  call<N extends HostCall>(name: N, argument: CallArgument<N>): Promise<CallResults[N]>;
  readDropped(files: File[]): Promise<Chosen>;
  listen(listener: (event: HostEvent) => void): void;
  run: RunJob;
}
