// The pulsars of the blind benchmark's zoo, of its kinds that have no outliers.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT, SHARED } from '../tests/support/paths';

const KINDS_WITH_OUTLIERS = /^(half-turn|mode-changing)-\d+$/;
const OTHER_KINDS = 22;
const SEED = 17;

/** Gives `use` a folder of at least so many sets, or the one that the variable ZOO names. */
export async function withZoo<T>(count: number, use: (folder: string) => Promise<T>): Promise<T> {
  if (process.env.ZOO) return use(process.env.ZOO);
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-zoo-'));
  try {
    const each = Math.ceil(count / OTHER_KINDS);
    const args = [folder, '--seed', `${SEED}`, '--count', `${each}`];
    execFileSync(join(SHARED, 'tools/blind/zoo.py'), args, { cwd: ROOT });
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One of each kind in turn, so that any number of them is a fair sample. */
export function setsIn(folder: string, count: number): string[] {
  const place = (name: string): number => Number(/-(\d\d)$/.exec(name)?.[1] ?? 0);
  return readdirSync(folder)
    .filter((name) => !KINDS_WITH_OUTLIERS.test(name))
    .sort((a, b) => place(a) - place(b))
    .slice(0, count);
}
