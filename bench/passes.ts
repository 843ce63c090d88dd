import { setFlagsFromString } from 'node:v8';
import { extent, median, tabulate } from '#shared/base/numbers';
import { boundaryState, Kernel, paddedWidth, type Direction } from '#shared/hmm/fast/kernel';
import { stateCount } from '#shared/hmm/model';
import { halfWidth } from '#shared/hmm/wander';
import { caseNames, loadCase } from '../tests/support/cases';
import { millisecondsFor, report } from './measure';

const FLOOR_STATES = 2 ** 14;
const FLOOR_PASSES = 100;
const REPEATS = 25;

/** Gives a function that times the floor. */
async function floorTimer(): Promise<() => number> {
  // The compiler takes seconds to load, and no other part needs it.
  const { compileAssemblyScript } = await import('../scripts/assemblyscript');
  const { instance } = await WebAssembly.instantiate(
    await compileAssemblyScript('bench/kernel/floor.ts'),
  );
  const run = instance.exports.run as (count: number, passes: number) => number;
  return () =>
    (1e6 * millisecondsFor(() => run(FLOOR_STATES, FLOOR_PASSES))) / (FLOOR_STATES * FLOOR_PASSES);
}

/** A whole pass of the scan: emission, wander, and this pass's part of the jump. */
function passNs(kernel: Kernel, direction: Direction): number {
  const { grid, gaps } = kernel.model;
  const profile = new Float32Array(2 * paddedWidth(grid));
  kernel.load(direction, boundaryState(grid, direction));
  const ms = millisecondsFor(() => {
    for (let n = 0; n < gaps.length; n++) {
      kernel.stepWithProfile(direction === 'forward' ? n : gaps.length - 1 - n, false, profile);
    }
  });
  return (1e6 * ms) / (stateCount(grid) * gaps.length);
}

export async function benchPasses(): Promise<void> {
  // As on the command line. Otherwise the short cases end before V8 optimises the kernel.
  setFlagsFromString('--no-liftoff');
  const floorNs = await floorTimer();
  const rows: string[][] = [];
  for (const name of caseNames()) {
    const kernel = await Kernel.create((await loadCase(name)).model);
    // The floor is timed between the passes, as a machine's speed can change within a second.
    const repeats = tabulate(REPEATS, () => {
      const [forward, floor, backward] = [
        passNs(kernel, 'forward'),
        floorNs(),
        passNs(kernel, 'backward'),
      ];
      return [forward, backward, floor, (forward + backward) / 2 / floor];
    });
    const figures = repeats[0].map((_, n) => median(repeats.map((one) => one[n])).toFixed(1));
    const { grid, gaps } = kernel.model;
    const [, widest] = extent(gaps.map((gap) => halfWidth(kernel.model, gap)));
    rows.push([name, `${grid.fdotCount} × ${grid.fCount}`, String(widest), ...figures]);
  }
  report(
    'One pass on one core, in ns for each state and gap. The floor is one exp and one log',
    ['case<', 'states', 'widest h', 'forward', 'backward', 'floor', 'times the floor'],
    rows,
  );
}
