import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { uptime } from 'node:os';
import { join } from 'node:path';
import { parseProject, projectText } from '#shared/project/file';
import type { Project } from '#shared/project/schema';
import type { Unsaved } from '#shared/protocol/channels';
import { readTextFile, withFile } from '../files/read';
import { writeAtomically } from '../files/write';

const COPY = 'unsaved.glitchscope';
/** The path of the project that the copy belongs to. */
const ORIGIN = 'origin.txt';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/**
 * A copy of unsaved work, in a folder named for the process and the time at which its page
 * started. A clean exit removes the folder, so one that outlives its page was left by a crash.
 */
export class Autosave {
  private own = '';
  private found: string | null = null;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly root: string) {}

  /** Begins a page's life, and gives the latest work that another has left behind. */
  async start(): Promise<Unsaved | null> {
    this.own = join(this.root, `${process.pid}-${Date.now()}`);
    const bootMs = Date.now() - 1000 * uptime();
    const abandoned = (await readdir(this.root).catch(() => []))
      .map((name) => ({ folder: join(this.root, name), parts: name.split('-').map(Number) }))
      .filter(({ parts: [pid, ms] }) => pid === process.pid || ms < bootMs || !isRunning(pid))
      .sort((a, b) => b.parts[1] - a.parts[1]);
    for (const { folder } of abandoned) {
      const copy = await stat(join(folder, COPY)).catch(() => null);
      if (!copy) continue;
      this.found = folder;
      return { name: (await this.originIn(folder)).name, unixMs: copy.mtimeMs };
    }
    return null;
  }

  keep(project: Project, name: string, path: string | null): Promise<void> {
    return this.inTurn(async () => {
      await withFile(this.own, () => mkdir(this.own, { recursive: true }));
      await writeAtomically(join(this.own, ORIGIN), `${name}\n${path ?? ''}`);
      await writeAtomically(join(this.own, COPY), projectText(project));
    });
  }

  clear(): Promise<void> {
    return this.inTurn(() => rm(this.own, { recursive: true, force: true }));
  }

  /** The work that `start` found. It stays on the disk until it is discarded. */
  async recover(): Promise<{ project: Project; path: string | null } | null> {
    if (!this.found) return null;
    const project = parseProject(await readTextFile(join(this.found, COPY)));
    return { project, path: (await this.originIn(this.found)).path };
  }

  async discardFound(): Promise<void> {
    if (this.found) await rm(this.found, { recursive: true, force: true });
    this.found = null;
  }

  private async originIn(folder: string): Promise<{ name: string; path: string | null }> {
    const text = await readFile(join(folder, ORIGIN), 'utf8').catch(() => 'a project');
    const [name, ...path] = text.split('\n');
    return { name, path: path.join('\n') || null };
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }
}
