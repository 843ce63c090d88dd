import { readFileSync, writeFileSync } from 'node:fs';
import subsetFont from 'subset-font';

const SOURCE = 'node_modules/inter-ui/web/Inter-Regular.woff2';

const between = (first: number, last: number): string =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, i) => first + i));

/** Latin-1, Greek, raised and lowered digits, and the signs that the figures use. */
const CHARACTERS = [
  between(0x20, 0x7e),
  between(0xa0, 0xff),
  between(0x391, 0x3c9),
  between(0x2070, 0x208b),
  'ḟ\u0307\u0308–—‘’“”…′″−≈≤≥←↑→↓',
].join('');

/** Writes the part of the figures' font that they use as a module: TrueType for a PDF, and WOFF2 for an SVG. */
export async function buildFont(): Promise<void> {
  const whole = readFileSync(SOURCE);
  // The one feature that is kept puts the dots on f̈.
  const options = { keepFeatures: ['mark'], noHinting: true };
  const lines = ['// Made from the Inter font by the build.'];
  for (const [name, targetFormat] of [
    ['TRUETYPE', 'sfnt'],
    ['WOFF2', 'woff2'],
  ] as const) {
    const bytes = await subsetFont(whole, CHARACTERS, { ...options, targetFormat });
    lines.push(`export const ${name}_BASE64: string = '${bytes.toString('base64')}';`);
  }
  writeFileSync('shared/report/font.generated.ts', `${lines.join('\n')}\n`);
}
