// Makes a process say at its end what it used. As an ES module, it would add Node's loader to the cost.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())));
}
