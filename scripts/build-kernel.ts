import { writeFileSync } from 'node:fs';
import { compileAssemblyScript } from './assemblyscript';

/** Writes the kernel as a module of bytes, so that every host's bundle simply holds it. */
export async function buildKernel(): Promise<void> {
  const bytes = await compileAssemblyScript('shared/hmm/kernel/index.ts');
  writeFileSync(
    'shared/hmm/fast/kernel-bytes.generated.ts',
    `// Made from shared/hmm/kernel by the build.\nexport const KERNEL_BYTES = new Uint8Array([${bytes.join()}]);\n`,
  );
}
