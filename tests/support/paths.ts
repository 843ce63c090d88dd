import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'dist/cli/glitchscope.js');
export const SHARED = resolve(ROOT, '../shared');
export const CLOCK_DIR = join(SHARED, 'data/clock');
