import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The command line is built into dist/cli, and the library into dist/library. */
export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url)).replace(/[\\/]$/, '');
export const WORKER_SCRIPT = join(PACKAGE_ROOT, 'dist', 'worker.cjs');
export const HELPER_SCRIPT = join(PACKAGE_ROOT, 'dist', 'helper.cjs');
export const NETWORK_ERRORS_SCRIPT = join(PACKAGE_ROOT, 'dist', 'cli', 'network-errors.js');
export const PAGE_DIR = join(PACKAGE_ROOT, 'dist', 'page');
export const EXAMPLE_STEM = join(PACKAGE_ROOT, 'resources', 'example', 'vela-simulated');
