import asc from 'assemblyscript/asc';

/** Compiles an AssemblyScript entry file, with SIMD and no runtime, to WebAssembly. */
export async function compileAssemblyScript(
  entry: string,
  withNames = true,
): Promise<Uint8Array<ArrayBuffer>> {
  let binary: Uint8Array | undefined;
  const options =
    '-O3 --converge --noAssert --runtime stub --enable simd --use abort= --outFile out.wasm';
  // Function names cost a few hundred bytes, and let a profiler say where the time goes.
  const flags = [...options.split(' '), ...(withNames ? ['--debug'] : [])];
  const { error, stderr } = await asc.main([entry, ...flags], {
    writeFile(_name, contents) {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error || !binary) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  return new Uint8Array(binary);
}
