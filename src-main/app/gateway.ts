import { ipcMain, type BrowserWindow } from 'electron';
import {
  CALL_SCHEMAS,
  type CallArgument,
  type CallHandlers,
  type CallName,
} from '#shared/protocol/channels';
import { outcomeOf } from '#shared/protocol/messages';
import { PAGE_URL } from './page';

/** The one way in from the window. It checks who calls, and the shape of what they send. */
export function openGateway(window: BrowserWindow, handlers: CallHandlers): void {
  const call = <N extends CallName>(name: N, argument: unknown): unknown => {
    const { error } = CALL_SCHEMAS[name].safeParse(argument);
    if (error) throw new Error(`${name} was refused: bad "${error.issues[0].path.join('.')}"`);
    return handlers[name](argument as CallArgument<N>);
  };
  ipcMain.handle('call', ({ senderFrame }, name: unknown, argument: unknown) =>
    outcomeOf(() => {
      if (senderFrame !== window.webContents.mainFrame || senderFrame.url !== PAGE_URL) {
        throw new Error('unknown sender');
      }
      if (typeof name !== 'string' || !Object.hasOwn(CALL_SCHEMAS, name)) {
        throw new Error('unknown call');
      }
      return call(name as CallName, argument);
    }),
  );
}
