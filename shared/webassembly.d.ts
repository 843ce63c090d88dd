// Every host has WebAssembly, but TypeScript declares it only along with the DOM.

declare namespace WebAssembly {
  type Module = object;
  function compile(bytes: Uint8Array): Promise<Module>;
  function instantiate(module: Module): Promise<{ exports: object }>;
}
