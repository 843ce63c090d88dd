import { dialog, type BrowserWindow, type FileFilter, type OpenDialogOptions } from 'electron';
import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { InputError } from '#shared/base/input-error';

const filters = (name: string, ...extensions: string[]): FileFilter[] => [
  { name, extensions },
  { name: 'All files', extensions: ['*'] },
];

const OPEN_DIALOGS = {
  any: {
    title: 'Open a project, or a par and a tim file',
    properties: ['openFile', 'multiSelections'],
    filters: filters('Projects and timing files', 'glitchscope', 'par', 'eph', 'tim', 'toa', 'ini'),
  },
  tim: { title: 'Add ToAs', properties: ['openFile'], filters: filters('ToAs', 'tim', 'toa') },
  sections: {
    title: 'Import a list of sections',
    properties: ['openFile'],
    filters: filters('Lists', 'csv', 'txt', 'tsv', 'dat'),
  },
  survey: { title: 'Choose a folder of par and tim files', properties: ['openDirectory'] },
  clockDir: { title: 'Choose the folder of clock files', properties: ['openDirectory'] },
  ephemeris: {
    title: 'Choose an ephemeris',
    properties: ['openFile'],
    filters: filters('SPK ephemerides', 'bsp'),
  },
  catalogue: {
    title: 'Choose a catalogue of glitches',
    properties: ['openFile'],
    filters: filters('Catalogues', 'db', 'csv', 'tsv', 'txt'),
  },
} satisfies Record<string, OpenDialogOptions>;

/** The native dialogs, from which every path comes that is not dropped or on the command line. */
export class Dialogs {
  /** Where the user last opened or saved something. */
  folder = process.cwd();

  constructor(private readonly window: BrowserWindow) {}

  async open(purpose: keyof typeof OPEN_DIALOGS): Promise<string[]> {
    const options = { ...OPEN_DIALOGS[purpose], defaultPath: this.folder };
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, options);
    return canceled ? [] : filePaths;
  }

  async save(stem: string, ending: string): Promise<string | null> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.folder, `${stem}.${ending}`),
      filters: filters(`.${ending} files`, ending),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return null;
    this.folder = dirname(filePath);
    if (extname(filePath)) return filePath;
    // Linux's dialog adds no ending, so it has not asked about replacing the file that has one.
    const file = `${filePath}.${ending}`;
    if (!existsSync(file)) return file;
    throw new InputError('this file exists; give its whole name to replace it', { file });
  }
}
