import { utilityProcess } from 'electron';
import { readdirSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import type { Spawn } from '#shared/protocol/pool';

/** With every core at work, the window is still served first. */
function giveWay(pid: number | undefined): void {
  try {
    // Linux gives each thread a priority of its own, and V8 compiles and collects on several.
    const ids = process.platform === 'linux' ? readdirSync(`/proc/${pid}/task`).map(Number) : [pid];
    for (const id of ids) if (id) setPriority(id, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It has gone already, or the app was started at a lower priority still.
  }
}

export function spawnUtilityProcess(script: string): Spawn {
  return ({ onMessage, onExit }) => {
    const child = utilityProcess.fork(script, [], { serviceName: 'Glitchscope engine' });
    let unwanted = false;
    child.on('message', onMessage);
    // Unheard, this would be thrown in the app's own process. It comes when V8 runs out of memory.
    child.on('error', (type, location) => onExit(`${type} in ${location}`));
    child.on('exit', (code) => onExit(`exit code ${code}`));
    // A process that has yet to start cannot be killed, so it is killed when it does.
    child.on('spawn', () => (unwanted ? child.kill() : giveWay(child.pid)));
    return {
      send: (message) => child.postMessage(message),
      kill() {
        unwanted = true;
        child.kill();
      },
    };
  };
}
