// The library's types: each file's declarations, side by side in one folder that needs no other.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import ts from 'typescript';

const SPECIFIER = /from '([^']+)'/g;

function fileFor(specifier: string, importer: string): string {
  if (specifier.startsWith('#')) return `${specifier.slice(1)}.ts`;
  if (specifier.startsWith('.')) return join(dirname(importer), `${specifier}.ts`);
  throw new Error(`${importer} would make the library's types depend on ${specifier}`);
}

export function writeDeclarations(entry: string, folder: string): void {
  mkdirSync(folder, { recursive: true });
  // A set's loop also visits what is added on the way.
  const files = new Set([entry]);
  for (const fileName of files) {
    const { outputText, diagnostics = [] } = ts.transpileDeclaration(
      readFileSync(fileName, 'utf8'),
      { fileName, reportDiagnostics: true },
    );
    for (const { messageText } of diagnostics) {
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
    }
    const text = outputText.replace(SPECIFIER, (_, specifier: string) => {
      files.add(fileFor(specifier, fileName));
      return `from './${basename(specifier)}.js'`;
    });
    // Two files of one name would clash, and the flag makes that an error.
    writeFileSync(join(folder, `${basename(fileName, '.ts')}.d.ts`), text, { flag: 'wx' });
  }
}
