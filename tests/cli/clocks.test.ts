import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { glitchscopeJson, scratchFolder } from '../support/cli';
import { FAST_FILES, startMirror } from '../support/mirror';
import { CLI, ROOT } from '../support/paths';
import { PAR, TEMPO_CLOCK, TIM } from '../support/samples';
import { writeTree } from '../support/surveys';

const PAIR = ['a.par', 'a.tim'];
const CLOCK_PATH = '/tempo/clock/time_fast.dat';

function fastPulsar(parLines = '') {
  const cwd = scratchFolder({ 'a.par': PAR + parLines, 'a.tim': TIM.replaceAll('hob', 'fast') });
  const own = Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name));
  const cache = { GLITCHSCOPE_CACHE: join(cwd, '.cache') };
  const folder = join(cwd, '.cache', 'downloaded');
  /** The mirror runs in this process, so the command must not block it. */
  const start = (mirror: string, args = PAIR, more = {}) => {
    const env = { ...Object.fromEntries(own), ...cache, TEMPO2: '', GLITCHSCOPE_MIRROR: mirror };
    const child = spawn(process.execPath, [CLI, 'clocks', ...args], {
      cwd,
      env: { ...env, ...more },
    });
    const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
    return {
      child,
      done: ended.then(([[status], stdout, stderr]) => ({ status, stdout, stderr })),
    };
  };
  return {
    cwd,
    folder,
    start,
    clocks: (...args: Parameters<typeof start>) => start(...args).done,
    toas: (args: string[] = [], env = {}) =>
      glitchscopeJson(['toas', ...PAIR, ...args], { cwd, env: { ...cache, ...env } }),
  };
}

test('downloads just what the ToAs need, only when asked, and later runs use it', async () => {
  const bipm = {
    '/T2runtime/clock/tai2tt_bipm06.clk': '# TAI TT(BIPM2006)\n0 32.184\n99999 32.184\n',
  };
  const { url, asked } = await startMirror({ ...FAST_FILES, ...bipm });
  const { clocks, toas } = fastPulsar('CLK TT(BIPM06)\n');
  const before = toas([], { GLITCHSCOPE_MIRROR: url });
  expect(before.warnings[0]).toContain('`glitchscope clocks`');

  const { status, stdout } = await clocks(url, [...PAIR, '--json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).files[0]).toEqual({ name: 'time_fast.dat', status: 'downloaded' });
  expect(asked).toEqual(Object.keys({ ...FAST_FILES, ...bipm }));

  // A folder of the user's that lacks them does not hide them.
  for (const after of [toas(), toas(['--clock-dir', scratchFolder()])]) {
    expect(after.warnings).toEqual([]);
    expect((after.toas[0].bat - before.toas[0].bat) * 86400e6).toBeCloseTo(501, -0.5);
  }
});

test("downloads the par file's ephemeris once, and uses it unless another is named", async () => {
  const bundled = join(ROOT, 'resources', 'de405.bsp');
  const renamed = Buffer.from(
    readFileSync(bundled, 'latin1').replace(/(DE-?0?)405/g, '$1440'),
    'latin1',
  );
  const { url, asked } = await startMirror({
    ...FAST_FILES,
    '/de440.bsp': (_, response) => response.writeHead(302, { location: '/moved' }).end(),
    '/moved': renamed,
  });
  const { clocks, toas } = fastPulsar('EPHEM DE440\n');
  expect((await clocks(url)).stdout).toMatch(/de440.bsp +downloaded/);
  expect((await clocks(url)).stdout).toMatch(/de440.bsp +kept/);
  expect(asked.filter((path) => path === '/moved')).toHaveLength(1);
  expect(toas().warnings).toEqual([]);
  expect(toas(['--ephemeris', bundled]).warnings.join()).toContain('DE405 is used');
});

const stalled: RequestListener = (_, response) =>
  void response.writeHead(200, { 'content-length': 9999 }).write(TEMPO_CLOCK);

test.each<[string, string | RequestListener, RegExp]>([
  [
    'is cut short',
    (request, response) => {
      stalled(request, response);
      response.write('\n', () => response.destroy());
    },
    /cut short/,
  ],
  ['is a sign-in page', '<html>Please sign in</html>', /line 1: the MJD is "<html>/],
  ['is refused', (_, response) => response.writeHead(503).end(), /503 Service Unavailable/],
])('a download that %s leaves the old file whole', async (_, answer, cause) => {
  const { clocks, folder } = fastPulsar();
  await clocks((await startMirror(FAST_FILES)).url);
  const { status, stderr } = await clocks((await startMirror({ [CLOCK_PATH]: answer })).url);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: cannot download http:\S+time_fast.dat: .*\n$/);
  expect(stderr).toMatch(cause);
  expect(readdirSync(folder)).toEqual(['gps2utc.clk', 'time_fast.dat']);
  expect(readFileSync(join(folder, 'time_fast.dat'), 'utf8')).toBe(TEMPO_CLOCK);
});

// Windows has no signal that a process can answer.
test.skipIf(process.platform === 'win32')('Ctrl-C leaves nothing behind', async () => {
  const { start, folder } = fastPulsar();
  const { url, asked } = await startMirror({ [CLOCK_PATH]: stalled });
  const { child, done } = start(url);
  await expect.poll(() => asked.length && readdirSync(folder).length, { timeout: 60_000 }).toBe(1);
  child.kill('SIGINT');
  expect(await done).toMatchObject({ status: 2, stderr: expect.stringContaining('stopped') });
  expect(readdirSync(folder)).toEqual([]);
});

test('goes through a proxy, unless no_proxy names the host', async () => {
  const [mirror, proxy] = [await startMirror(FAST_FILES), await startMirror(FAST_FILES)];
  const { clocks } = fastPulsar();
  await clocks(mirror.url, PAIR, { HTTP_PROXY: proxy.url });
  expect([mirror.asked, proxy.asked[0]]).toEqual([[], mirror.url + CLOCK_PATH]);
  await clocks(mirror.url, PAIR, { http_proxy: proxy.url, no_proxy: 'a.org, 127.0.0.1' });
  expect([mirror.asked.length, proxy.asked.length]).toEqual([2, 2]);

  const https_proxy = proxy.url.replace('//', '//me:swordfish@');
  const { stderr } = await clocks(mirror.url.replace('http', 'https'), PAIR, { https_proxy });
  expect(proxy.asked[2]).toBe(`CONNECT ${new URL(mirror.url).host}`);
  expect(stderr).toMatch(/^(?!.*swordfish).*403 Forbidden/);
});

test('takes a folder of pulsars, and says what cannot be had', async () => {
  const { url } = await startMirror(FAST_FILES);
  const { clocks, cwd } = fastPulsar();
  for (const site of ['pks', 'hart', 'mars']) {
    writeTree(cwd, { [`${site}.par`]: PAR, [`${site}.tim`]: TIM.replaceAll('hob', site) });
  }
  const { stdout, stderr } = await clocks(url, ['.']);
  expect(stdout).toMatch(/time_fast.dat +downloaded[^]*pks2gps.clk +not published/);
  expect(stderr).toMatch(/no clock file for Hartebeesthoek[^]*"mars"[^]*no file pks2gps.clk/);
});
