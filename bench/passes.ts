import { boundaryState, Kernel, paddedWidth, type Direction } from '#shared/hmm/fast/kernel';
import { stateCount } from '#shared/hmm/model';
import { compileAssemblyScript } from '../scripts/assemblyscript';
import { caseNames, loadCase } from '../tests/support/cases';
import { medianOf, millisecondsFor, report } from './measure';

const FLOOR_STATES = 2 ** 14;
const FLOOR_PASSES = 200;
const REPEATS = 9;

async function floorNs(): Promise<number> {
  const { instance } = await WebAssembly.instantiate(
    await compileAssemblyScript('bench/kernel/floor.ts'),
  );
  const run = instance.exports.run as (count: number, passes: number) => number;
  const ms = medianOf(REPEATS, () => millisecondsFor(() => run(FLOOR_STATES, FLOOR_PASSES)));
  return (1e6 * ms) / (FLOOR_STATES * FLOOR_PASSES);
}

/** A whole pass of the scan: emission, wander, and this pass's part of the jump. */
function passNs(kernel: Kernel, direction: Direction): number {
  const { grid, gaps } = kernel.model;
  const profile = new Float32Array(2 * paddedWidth(grid));
  const ms = medianOf(REPEATS, () => {
    kernel.load(direction, boundaryState(grid, direction));
    return millisecondsFor(() => {
      for (let n = 0; n < gaps.length; n++) {
        kernel.stepWithProfile(direction === 'forward' ? n : gaps.length - 1 - n, false, profile);
      }
    });
  });
  return (1e6 * ms) / (stateCount(grid) * gaps.length);
}

export async function benchPasses(): Promise<void> {
  const floor = await floorNs();
  const rows: string[][] = [];
  for (const name of caseNames()) {
    const kernel = await Kernel.create((await loadCase(name)).model);
    const [forward, backward] = [passNs(kernel, 'forward'), passNs(kernel, 'backward')];
    const { fdotCount, fCount } = kernel.model.grid;
    const figures = [forward, backward, (forward + backward) / 2 / floor].map((value) =>
      value.toFixed(1),
    );
    rows.push([name, `${fdotCount} × ${fCount}`, ...figures]);
  }
  report(
    `One pass on one core, in ns for each state and gap. The floor, one exp and one log, is ${floor.toFixed(2)} ns`,
    ['case<', 'states', 'forward', 'backward', 'times the floor'],
    rows,
  );
}
