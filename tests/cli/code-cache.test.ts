import {
  appendFileSync,
  chownSync,
  cpSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { ROOT } from '../support/paths';

/** A copy of the command line, with a home of its own. */
function installed() {
  const home = scratchFolder();
  const cli = join(home, 'dist/cli');
  cpSync(join(ROOT, 'dist/cli'), cli, { recursive: true });
  const help = (caches = home) => {
    const env = { ...process.env, HOME: caches, XDG_CACHE_HOME: caches, LOCALAPPDATA: caches };
    const run = spawnSync(process.execPath, [join(cli, 'glitchscope.js'), '--help'], { env });
    expect({ status: run.status, stderr: String(run.stderr) }).toEqual({ status: 0, stderr: '' });
    return String(run.stdout);
  };
  const first = help();
  const kept = readdirSync(home, { recursive: true, encoding: 'utf8' }).filter((path) =>
    path.includes('bytecode'),
  );
  expect(kept).toHaveLength(1);
  return { home, cli, help, first, cache: join(home, kept[0]) };
}

/** Changes the help's text where it is kept, and leaves the length as it was. */
function reword(path: string) {
  const before = readFileSync(path, 'latin1');
  // The build may wrap a line anywhere in a string.
  const rest = [...'ind pulsar glitches'].map((letter) => `(\\\\\n)?${letter}`).join('');
  const after = before.replace(new RegExp(`F(?=${rest})`), 'M');
  writeFileSync(path, after, 'latin1');
  return after !== before;
}

describe("the command line's bytecode", () => {
  test('is written once, and gives the same output', () => {
    const { help, first, cache } = installed();
    const { ino, mtimeMs } = statSync(cache);
    expect(help()).toBe(first);
    expect(statSync(cache)).toMatchObject({ ino, mtimeMs });
  });

  test('is what runs', () => {
    const { cli, help, cache } = installed();
    const [program] = readdirSync(cli).filter((name) => reword(join(cli, name)));
    // The checksum is made to vouch for the old bytecode with the new source.
    const kept = readFileSync(cache);
    kept.writeUInt32LE(crc32(readFileSync(join(cli, program)), crc32(process.execPath)));
    writeFileSync(cache, kept);
    expect(help()).toContain('Find pulsar glitches');
  });

  test('is not run once the program has changed', () => {
    const { cli, help } = installed();
    expect(readdirSync(cli).filter((name) => reword(join(cli, name)))).toHaveLength(1);
    expect(help()).toContain('Mind pulsar glitches');
  });

  test('is replaced when it is damaged', () => {
    const { help, first, cache } = installed();
    expect(reword(cache)).toBe(true);
    expect(help()).toBe(first);
    expect(readFileSync(cache, 'latin1')).toContain('Find pulsar glitches');
    writeFileSync(cache, '');
    expect(help()).toBe(first);
  });

  test.runIf(process.getuid?.() === 0)("is not run if it is another user's", () => {
    const { help, cache } = installed();
    chownSync(cache, 12345, 12345);
    help();
    expect(statSync(cache).uid).toBe(0);
  });

  test('is done without where it cannot be kept', () => {
    const { home, help, first } = installed();
    const file = join(home, 'a file');
    appendFileSync(file, '');
    expect(help(file)).toBe(first);
  });

  test('is done without where the user has no home', () => {
    const { home, cli, first } = installed();
    const homeless = join(home, 'homeless.cjs');
    writeFileSync(homeless, "require('node:os').homedir = () => { throw new Error('no home'); };");
    const args = ['--require', homeless, join(cli, 'glitchscope.js'), '--help'];
    expect(String(spawnSync(process.execPath, args, { env: {} }).stdout)).toBe(first);
  });
});
