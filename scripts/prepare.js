// npm runs this after `npm ci`, and in its clone of a git URL. It is plain JavaScript, since there
// the build tools may be missing.
import { execSync } from 'node:child_process';
import { mkdirSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const run = (command) => execSync(command, { stdio: 'inherit' });

// To prepare a git URL, npm runs `npm install` in a clone, and by mistake passes --global on to that.
// So the clone gets no tools, and a link to it, soon to dangle, takes the place of the package.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') {
  const place = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), 'glitchscope');
  if (realpathSync(place) === process.cwd()) {
    rmSync(place);
    mkdirSync(place);
  }
  run('npm ci --ignore-scripts --include=dev --no-global --prefix .');
}
run('npm run build');
