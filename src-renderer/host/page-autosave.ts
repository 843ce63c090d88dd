import { InputError } from '#shared/base/input-error';
import { parseProject, projectText } from '#shared/project/file';
import type { CallHandlers, Unsaved } from '#shared/protocol/channels';

const PREFIX = 'glitchscope-unsaved-';

type PageAutosave = CallHandlers<'autosave' | 'recoverUnsaved' | 'discardUnsaved'> & {
  findUnsaved(): Promise<Unsaved | null>;
};

/** Unsaved work in the browser's storage. A tab holds a lock on its own copy while it lives. */
export function pageAutosave(): PageAutosave {
  const own = PREFIX + Date.now();
  // Locks exist only on https and on this machine's own addresses.
  const locks: LockManager | undefined = navigator.locks;
  void locks?.request(own, () => new Promise(() => {}));
  let found = '';
  const stored = (): (Unsaved & { text: string }) | null =>
    JSON.parse(localStorage.getItem(found) ?? 'null');
  return {
    async findUnsaved() {
      const held = (await locks?.query())?.held?.map(({ name }) => name) ?? [];
      const isAbandoned = (key: string): boolean => key.startsWith(PREFIX) && !held.includes(key);
      found = Object.keys(localStorage).filter(isAbandoned).sort().at(-1) ?? '';
      return stored();
    },
    autosave(work) {
      if (!work) return localStorage.removeItem(own);
      const copy = { name: work.stem, unixMs: Date.now(), text: projectText(work.project) };
      try {
        localStorage.setItem(own, JSON.stringify(copy));
      } catch {
        throw new InputError("the project is too large for the browser's storage");
      }
    },
    recoverUnsaved() {
      const copy = stored();
      return copy ? { project: parseProject(copy), file: null } : { files: [] };
    },
    discardUnsaved: () => localStorage.removeItem(found),
  };
}
