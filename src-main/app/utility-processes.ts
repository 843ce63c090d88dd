import { utilityProcess } from 'electron';
import type { Spawn } from '#shared/protocol/pool';

export function spawnUtilityProcess(script: string): Spawn {
  return ({ onMessage, onExit }) => {
    const child = utilityProcess.fork(script, [], { serviceName: 'Glitchscope engine' });
    let unwanted = false;
    child.on('message', onMessage);
    child.on('exit', (code) => onExit(`exit code ${code}`));
    // A process that has yet to start cannot be killed, so it is killed when it does.
    child.on('spawn', () => unwanted && child.kill());
    return {
      send: (message) => child.postMessage(message),
      kill() {
        unwanted = true;
        child.kill();
      },
    };
  };
}
