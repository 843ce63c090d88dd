/** Gives instances of a kernel, which is compiled when the first is asked for. */
export function instancesOf<Exports>(bytes: Uint8Array<ArrayBuffer>): () => Exports {
  let compiled: WebAssembly.Module | undefined;
  return () =>
    new WebAssembly.Instance((compiled ??= new WebAssembly.Module(bytes))).exports as Exports;
}
