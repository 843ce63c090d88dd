// Every dependency is bundled into dist/, so its licence has to travel with that.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** What Vite wrote for the page. */
const PAGE_LICENCES = 'dist/page/licences.json';

interface Licence {
  name: string;
  version: string;
  identifier?: string;
  text?: string;
}

/** esbuild heads each module in a bundle with a comment that gives its path. */
function bundledFolders(): Set<string> {
  const scripts = readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter((path) =>
    /\.c?js$/.test(path),
  );
  const modulePath = /^ *\/\/ (\S*node_modules\/(?:@[\w.-]+\/)?[\w.-]+)\//gm;
  return new Set(
    scripts.flatMap((path) =>
      [...readFileSync(join('dist', path), 'utf8').matchAll(modulePath)].map((found) => found[1]),
    ),
  );
}

function licenceIn(folder: string): Licence {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && /^(licen[cs]e|notice)/i.test(entry.name),
  );
  const text = files.map((entry) => readFileSync(join(folder, entry.name), 'utf8')).join('\n');
  return { name, version, identifier: license, text };
}

export function writeLicences(): void {
  const licences: Licence[] = [
    ...JSON.parse(readFileSync(PAGE_LICENCES, 'utf8')),
    // The font is in no module, so neither bundler lists it.
    ...[...bundledFolders(), 'node_modules/inter-ui'].map(licenceIn),
  ];
  rmSync(PAGE_LICENCES);
  const byTitle = new Map(
    licences.map(({ name, version, identifier, text = '' }) => [
      `## ${name} ${version} (${identifier})`,
      text.trim(),
    ]),
  );
  const entries = [...byTitle].sort().map(([title, text]) => `${title}\n\n${text}\n`);
  writeFileSync(
    'dist/licences.txt',
    ['Glitchscope includes these packages.\n', ...entries].join('\n'),
  );
}
