// Electron's npm package holds no binary, only an installer that downloads one.
import envPaths from 'env-paths';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '#shared/base/input-error';
import { devDependencies, engines } from '../../../package.json';
import { writeFiles } from '../../files/write';
import { NETWORK_ERRORS_SCRIPT, PACKAGE_ROOT } from '../paths';
import { indented, note, print } from '../terminal';

export type Found = { binary: string } | { obstacle: string };

const BINARY_NAMES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};
const BINARY_NAME = BINARY_NAMES[process.platform] ?? 'electron';

/** The user's own, since npm's global folder may be root's. */
const ownFolder = (): string =>
  join(
    envPaths('glitchscope', { suffix: '' }).data,
    `electron-${devDependencies.electron.replace('^', '')}`,
  );

/** The checkout's, the one from --install-desktop, or one that npm installed beside this package. */
function packageFolder(): string | undefined {
  return [PACKAGE_ROOT, ownFolder(), join(PACKAGE_ROOT, '..', '..')]
    .map((root) => join(root, 'node_modules', 'electron'))
    .find((folder) => existsSync(join(folder, 'install.js')));
}

/** The installer heeds proxies only when told to, and knows nothing of npm's settings. */
function downloadEnvironment(): NodeJS.ProcessEnv {
  const { env } = process;
  const proxy = (given = env.npm_config_https_proxy || env.npm_config_proxy): string | undefined =>
    given && (given.includes('://') ? given : `http://${given}`);
  const http = env.http_proxy || env.HTTP_PROXY || undefined;
  return {
    ...env,
    ELECTRON_GET_USE_PROXY: 'true',
    http_proxy: proxy(http),
    https_proxy: proxy(env.https_proxy || env.HTTPS_PROXY || http),
    no_proxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy,
    NODE_EXTRA_CA_CERTS: env.NODE_EXTRA_CA_CERTS || env.npm_config_cafile,
  };
}

/** Gives what went wrong, if anything did. */
function download(folder: string): string | null {
  if (!process.features.require_module) {
    return `Electron's installer needs Node ${engines.node}, and this is ${process.versions.node}.`;
  }
  note('Downloading Electron, which is needed only once…');
  const { status, signal, stderr, error } = spawnSync(
    process.execPath,
    [
      '--no-warnings',
      '--import',
      pathToFileURL(NETWORK_ERRORS_SCRIPT).href,
      join(folder, 'install.js'),
    ],
    { env: downloadEnvironment(), encoding: 'utf8' },
  );
  if (status === 0) return null;
  const said = (error?.message ?? (stderr || `exit ${status ?? signal}`)).split(/\r?\n/);
  const causes = new Set(said.filter((line) => !/^\s*$|^\s+at |fetch failed$/.test(line)));
  return [
    'Electron could not be downloaded.',
    indented([...causes].join('\n')),
    'HTTPS_PROXY can name a proxy, NODE_EXTRA_CA_CERTS its certificate, and ELECTRON_MIRROR a mirror.',
  ].join('\n');
}

/** Downloads the binary the first time that it is wanted. */
export function findElectron(): Found {
  const { ELECTRON_OVERRIDE_DIST_PATH: override } = process.env;
  if (override) {
    const binary = join(override, BINARY_NAME);
    return existsSync(binary)
      ? { binary }
      : { obstacle: `there is no Electron binary in ${override}.` };
  }
  const folder = packageFolder();
  if (!folder) {
    return {
      obstacle: 'Electron is not installed. To get it, run\n  glitchscope --install-desktop',
    };
  }
  const binary = join(folder, 'dist', BINARY_NAME);
  // The installer writes path.txt last, so without it the binary may be half unpacked.
  const isWhole = existsSync(binary) && existsSync(join(folder, 'path.txt'));
  const obstacle = isWhole ? null : download(folder);
  return obstacle ? { obstacle } : { binary };
}

async function installPackage(): Promise<void> {
  const cwd = ownFolder();
  const manifest = JSON.stringify({ dependencies: { electron: devDependencies.electron } });
  await writeFiles(cwd + sep, { 'package.json': manifest });
  note(`Installing Electron's npm package in ${cwd}…`);
  // On Windows npm is a script, which needs a shell.
  const { status } = spawnSync(
    'npm install --no-global --prefix . --ignore-scripts --no-audit --no-fund --loglevel=error',
    { cwd, shell: true, stdio: ['ignore', 'ignore', 'inherit'] },
  );
  if (status !== 0) throw new InputError("npm could not install Electron's package");
}

/** For an install from npm, which has no Electron. */
export async function installElectron(): Promise<void> {
  if (!packageFolder()) await installPackage();
  const found = findElectron();
  if ('obstacle' in found) throw new InputError(found.obstacle);
  print(
    `Electron is at ${found.binary}\nNow glitchscope with no command opens the desktop window.`,
  );
}
