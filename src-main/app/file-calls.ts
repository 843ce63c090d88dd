import { basename, dirname } from 'node:path';
import { projectText } from '#shared/project/file';
import type { CallHandlers, Chosen } from '#shared/protocol/channels';
import { readChosen } from '../files/chosen';
import { writeAtomically } from '../files/write';
import type { Autosave } from './autosave';
import type { Dialogs } from './dialogs';
import type { KnownFiles } from './known-files';

type FileCalls = CallHandlers<
  | 'launchFiles'
  | 'chooseFiles'
  | 'readDropped'
  | 'recentFiles'
  | 'readKnown'
  | 'saveProject'
  | 'autosave'
  | 'recoverUnsaved'
  | 'discardUnsaved'
  | 'exportFile'
>;

/** Every call that reads or writes a user's file. `launchPaths` are opened once. */
export function fileCalls(
  launchPaths: string[],
  dialogs: Dialogs,
  known: KnownFiles,
  autosave: Autosave,
): FileCalls {
  async function read(paths: string[]): Promise<Chosen> {
    const chosen = await readChosen(paths);
    if (paths.length > 0) dialogs.folder = dirname(paths[0]);
    return 'files' in chosen ? chosen : { project: chosen.project, file: known.use(chosen.path) };
  }
  return {
    launchFiles: () => read(launchPaths.splice(0)),
    chooseFiles: async (purpose) => read(await dialogs.open(purpose)),
    readDropped: read,
    recentFiles: () => known.recent,
    readKnown: (id) => read([known.pathOf(id)]),
    async saveProject({ project, stem, fileId }) {
      const path = fileId === null ? await dialogs.save(stem, 'glitchscope') : known.pathOf(fileId);
      if (path === null) return null;
      await writeAtomically(path, projectText(project));
      return known.use(path);
    },
    autosave(work) {
      if (!work) return autosave.clear();
      const { project, stem, fileId } = work;
      return autosave.keep(project, stem, fileId === null ? null : known.pathOf(fileId));
    },
    async recoverUnsaved() {
      const work = await autosave.recover();
      if (!work) return { files: [] };
      return { project: work.project, file: work.path === null ? null : known.admit(work.path) };
    },
    discardUnsaved: () => autosave.discardFound(),
    async exportFile({ stem, ending, content }) {
      const path = await dialogs.save(stem, ending);
      if (path !== null) await writeAtomically(path, content);
      return path && basename(path);
    },
  };
}
