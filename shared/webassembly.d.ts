// Every host has WebAssembly, but TypeScript declares it only along with the DOM.

declare namespace WebAssembly {
  type Module = object;
  const Module: new (bytes: Uint8Array) => Module;
  const Instance: new (module: Module) => { exports: object };
  function compile(bytes: Uint8Array): Promise<Module>;
  function instantiate(module: Module): Promise<{ exports: object }>;
}
