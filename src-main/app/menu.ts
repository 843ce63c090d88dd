import { Menu, type MenuItemConstructorOptions as Item } from 'electron';
import { join } from 'node:path';
import { COMMANDS, type Command, type HostEvent } from '#shared/protocol/channels';
import type { KnownFiles } from './known-files';

const SEPARATOR: Item = { type: 'separator' };

export function installMenu(known: KnownFiles, tell: (event: HostEvent) => void): void {
  const item = (command: Command): Item => {
    const { label, key }: { label: string; key?: string } = COMMANDS[command];
    return {
      id: command,
      label,
      accelerator: key && `CmdOrCtrl+${key}`,
      // The page hears these keys itself, as it must in a browser. The menu only shows them.
      registerAccelerator: false,
      click: () => tell({ type: 'command', command }),
    };
  };
  const recent = known.recent.map(({ id, name, folder }): Item => ({
    label: join(folder, name).replaceAll('&', '&&'),
    click: () => tell({ type: 'open', fileId: id }),
  }));
  const onMac = process.platform === 'darwin';
  const template: Item[] = [
    ...(onMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('new'),
        item('open'),
        {
          id: 'recent',
          label: 'Open Recent',
          enabled: recent.length > 0,
          submenu: [...recent, SEPARATOR, { label: 'Clear', click: () => known.setRecent([]) }],
        },
        item('example'),
        item('survey'),
        SEPARATOR,
        item('addToas'),
        item('importSections'),
        SEPARATOR,
        item('save'),
        item('saveAs'),
        item('exportReport'),
        SEPARATOR,
        item('settings'),
        SEPARATOR,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo'),
        item('redo'),
        SEPARATOR,
        ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
      ],
    },
    {
      label: '&View',
      submenu: (['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({
        role,
      })),
    },
    { role: 'help', submenu: [item('keys')] },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
