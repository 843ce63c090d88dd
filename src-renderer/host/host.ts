import type { TimSource } from '#shared/formats/tim-source';
import type { Launch, MenuCommand } from '#shared/protocol/channels';
import type { RunJob } from '#shared/protocol/jobs';
import type { PathSetting, Settings, SettingsChange } from '#shared/protocol/settings';

/** All that the window needs from outside itself. It does not know which host it has. */
export interface Host {
  /** Whether a chosen clock folder or ephemeris is still there at the next start. */
  remembersPaths: boolean;
  launch(): Promise<Launch>;
  launchFiles(): Promise<TimSource[]>;
  /** Empty if the user thinks better of it. */
  chooseFiles(): Promise<TimSource[]>;
  readDropped(files: File[]): Promise<TimSource[]>;
  changeSettings(change: SettingsChange): Promise<Settings>;
  choosePath(setting: PathSetting): Promise<Settings>;
  onMenu(listener: (command: MenuCommand) => void): void;
  run: RunJob;
}
