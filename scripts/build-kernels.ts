import { writeFileSync } from 'node:fs';
import { compileAssemblyScript } from './assemblyscript';

/** Each kernel's folder, and that of the code that drives it. */
export const KERNELS = {
  'shared/hmm/kernel': 'shared/hmm/fast',
  'shared/fit/kernel': 'shared/fit',
  'shared/connect/kernel': 'shared/connect',
};

/** The window's own thread makes fits, and before Chrome 115 it may compile no more than 4 kB at once. */
const SMALL = 'shared/fit/kernel';

/** Writes each kernel as a module of bytes, so that every host's bundle simply holds it. */
export async function buildKernels(): Promise<void> {
  for (const [source, driver] of Object.entries(KERNELS)) {
    const bytes = await compileAssemblyScript(`${source}/index.ts`, source !== SMALL);
    writeFileSync(
      `${driver}/kernel-bytes.generated.ts`,
      `// Made from ${source} by the build.\nexport const KERNEL_BYTES = new Uint8Array([${bytes.join()}]);\n`,
    );
  }
}
