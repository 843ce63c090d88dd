import { ipcMain, type BrowserWindow } from 'electron';
import {
  CALL_SCHEMAS,
  type CallArgument,
  type CallName,
  type CallResults,
} from '#shared/protocol/channels';
import { outcomeOf } from '#shared/protocol/messages';

export type CallHandlers = {
  [N in CallName]: (argument: CallArgument<N>) => CallResults[N] | Promise<CallResults[N]>;
};

/** The one way in from the window. It checks who calls, and the shape of what they send. */
export function openGateway(window: BrowserWindow, handlers: CallHandlers): void {
  const call = <N extends CallName>(name: N, argument: unknown): unknown =>
    handlers[name](CALL_SCHEMAS[name].parse(argument) as CallArgument<N>);
  ipcMain.handle('call', (event, name: unknown, argument: unknown) =>
    outcomeOf(() => {
      if (event.senderFrame !== window.webContents.mainFrame) throw new Error('unknown sender');
      if (typeof name !== 'string' || !Object.hasOwn(CALL_SCHEMAS, name))
        throw new Error('unknown call');
      return call(name as CallName, argument);
    }),
  );
}
