import { zipSync } from 'fflate';
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { downloadingFrom, mockServer } from '../support/downloads';
import { describeNeeding, missingPosix } from '../support/needs';
import { ROOT } from '../support/paths';
import { writeTree } from '../support/surveys';
import { startFallback } from '../support/windows';

const WHOLE = new TextEncoder().encode('whole');
const ZIP = zipSync({
  electron: WHOLE,
  'electron.exe': WHOLE,
  'Electron.app/Contents/MacOS/Electron': WHOLE,
});

/** Electron's real installer, with the checksum of the mock's archive. */
const ELECTRON_PACKAGE = {
  'electron/install.js': readFileSync(join(ROOT, 'node_modules/electron/install.js'), 'utf8'),
  'electron/package.json': '{ "version": "45.0.0" }',
  'electron/checksums.json': JSON.stringify({
    [`electron-v45.0.0-${process.platform}-${process.arch}.zip`]: createHash('sha256')
      .update(ZIP)
      .digest('hex'),
  }),
};

/** The product as npm installs it, beside these other packages. */
function installedBeside(packages: Record<string, string>) {
  const home = scratchFolder();
  const modules = writeTree(join(home, 'node_modules'), packages);
  for (const part of ['dist', 'resources/example', 'resources/de405.bsp', 'package.json']) {
    cpSync(join(ROOT, part), join(modules, 'glitchscope', part), { recursive: true });
  }
  const cli = join(modules, 'glitchscope/dist/cli/glitchscope.js');
  const envFor = (mirror: string) => ({
    ...downloadingFrom(mirror, home),
    ...{ HOME: home, XDG_DATA_HOME: home, LOCALAPPDATA: home },
    NODE_PATH: join(ROOT, 'node_modules'),
    ELECTRON_OVERRIDE_DIST_PATH: undefined,
  });
  const install = (mirror: string, extra = {}) =>
    new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
      const env = { ...process.env, ...envFor(mirror), ...extra };
      execFile(process.execPath, [cli, '--install-desktop'], { env }, (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr }),
      );
    });
  return { home, cli, envFor, install };
}

const mirrorOf = (zip: Uint8Array) => mockServer((_, response) => response.end(zip));
const binaryIn = (stdout: string) => readFileSync(/Electron is at (.*)/.exec(stdout)[1], 'utf8');

describe("Electron's download", () => {
  test('replaces what was half unpacked, and is done once', async () => {
    const half = { 'electron/dist/electron': 'half', 'electron/dist/electron.exe': 'half' };
    const { install } = installedBeside({ ...ELECTRON_PACKAGE, ...half });
    const { url } = await mirrorOf(ZIP);
    expect(binaryIn((await install(url)).stdout)).toBe('whole');
    expect(await install(url)).toMatchObject({ status: 0, stderr: '' });
  });

  test('names the cause of each failure, with no stack', async () => {
    const { install } = installedBeside(ELECTRON_PACKAGE);
    const closed = await mirrorOf(ZIP);
    const forbidding = await mockServer((_, response) => response.writeHead(403).end());
    const cutting = await mockServer((_, response) =>
      response.writeHead(200, { 'content-length': 999 }).write('x', () => response.destroy()),
    );
    const corrupt = await mirrorOf(WHOLE);
    closed.server.close();
    for (const [url, env, cause] of [
      [closed.url, {}, /ECONNREFUSED 127\.0\.0\.1/],
      [forbidding.url, {}, /403 \(Forbidden\)/],
      [cutting.url, {}, /other side closed|ECONNRESET/],
      [corrupt.url, {}, /did not match expected checksum/],
      [closed.url, { NODE_OPTIONS: '--no-experimental-require-module' }, /\^20\.19 \|\| >=22\.12/],
    ] as const) {
      const { status, stderr } = await install(url, env);
      expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
      expect(stderr).not.toMatch(/^\s+at /m);
    }
  });

  test.each([
    ['HTTP_PROXY', (host: string) => ({ HTTP_PROXY: `http://${host}` }), 1],
    ['a proxy with no scheme', (host: string) => ({ http_proxy: host }), 1],
    ["npm's proxy", (host: string) => ({ npm_config_proxy: `http://${host}` }), 1],
    ['NO_PROXY', (host: string) => ({ HTTP_PROXY: host, NO_PROXY: '127.0.0.1' }), 0],
  ])('heeds %s', async (_, envFor, tunnels) => {
    const [mirror, proxy] = [await mirrorOf(ZIP), await mirrorOf(WHOLE)];
    let opened = 0;
    proxy.server.on('connect', (_, client) => {
      opened++;
      const far = connect(mirror.server.address().port, '127.0.0.1');
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      for (const end of [client, far]) end.on('error', () => {});
      client.pipe(far).pipe(client);
    });
    const { install } = installedBeside(ELECTRON_PACKAGE);
    const { stdout } = await install(mirror.url, envFor(new URL(proxy.url).host));
    expect([binaryIn(stdout), opened]).toEqual(['whole', tunnels]);
  });

  test('heeds HTTPS_PROXY, and tells of its refusal', async () => {
    const proxy = await mirrorOf(WHOLE);
    proxy.server.on('connect', (_, client) => client.end('HTTP/1.1 407 Who are you\r\n\r\n'));
    const { install } = installedBeside(ELECTRON_PACKAGE);
    const { stderr } = await install(proxy.url.replace('http', 'https'), {
      HTTPS_PROXY: proxy.url,
    });
    expect(stderr).toMatch(/Proxy response \(407\)/);
  });
});

function withProgram(name: string, script: string) {
  const folder = scratchFolder({ [name]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder, name), 0o755);
  return folder;
}

describeNeeding(missingPosix, 'after a global install', () => {
  test("--install-desktop is offered, and puts Electron in the user's own folder", async () => {
    const { home, cli, envFor, install } = installedBeside({});
    const { url } = await mirrorOf(ZIP);
    const page = await startFallback(['--port', '0'], { ...envFor(url), DISPLAY: ':99' }, cli);
    expect(await page.stop()).toContain('glitchscope --install-desktop');

    const npmThat = (script: string) => ({
      PATH: withProgram('npm', script) + delimiter + process.env.PATH,
      PACKAGES: writeTree(scratchFolder(), ELECTRON_PACKAGE),
    });
    expect(await install(url, npmThat('echo no registry >&2; exit 1'))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no registry\nerror: npm could not/),
    });
    const { stdout } = await install(url, npmThat('cp -R "$PACKAGES" node_modules'));
    expect(stdout).toContain(home);
    expect(binaryIn(stdout)).toBe('whole');
  });
});

describeNeeding(process.platform === 'linux' ? null : 'Linux', 'an Electron that stops', () => {
  const NOISE = '[7:1224/0907.28:ERROR:bus.cc(399)] Failed to connect to the bus\n'.repeat(40);
  const PIPE = '[767:0100/0000.28:ERROR:zygote_linux.cc(661)] write: Broken pipe (32)';
  test.each([
    [
      'for want of a sandbox',
      '[765:1224/0907.21:FATAL:setuid_sandbox_host.cc(158)] The SUID sandbox helper binary was found, but is not configured correctly.',
      /\n {2}The SUID sandbox helper[^]*sudo chmod 4755 '[^']+\/chrome-sandbox'\n/,
    ],
    [
      'for want of a library',
      'electron: error while loading shared libraries: libnss3.so: cannot open shared object file',
      /libnss3\.so[^]*Install the package/,
    ],
    [
      'for want of a display',
      '[1:2:ERROR:ozone_platform_x11.cc(240)] Missing X server or $DISPLAY\n[1:2:ERROR:env.cc(255)] The platform failed to initialize.',
      /Missing X server/,
    ],
  ])('%s has its cause shown, and not its last line', async (_, said, shown) => {
    const { stop } = await startFallback(['--port', '0'], {
      DISPLAY: ':99',
      ELECTRON_OVERRIDE_DIST_PATH: withProgram('electron', 'echo "$SAID" >&2; exit 1'),
      SAID: `${said}\n${NOISE}${PIPE}`,
    });
    const output = await stop();
    expect(output).toMatch(shown);
    expect(output).not.toMatch(/Broken pipe|the bus/);
  });
});
