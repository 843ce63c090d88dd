import { extent } from '../../base/numbers';
import {
  checkEvidence,
  checkSize,
  type Engine,
  type Marginals,
  type OnFraction,
  type Scan,
} from '../engine';
import { stateCount, type Model } from '../model';
import { segmentsOf, type Segment } from '../segments';
import { viterbiPath } from '../viterbi';
import {
  boundaryState,
  Kernel,
  kernelBytes,
  paddedWidth,
  stateBytes,
  type Direction,
  type State,
} from './kernel';
import {
  runTask,
  spanJoint,
  type Helper,
  type Span,
  type Swept,
  type Task,
  type TaskKind,
  type TaskResults,
} from './tasks';

export interface FastOptions {
  /** Threads to share the work with. None is called on if there is too little of it. */
  helpers?: Helper[];
  /** Past this size the passes' profiles are not kept, and a scan works them out again. */
  profileBudgetBytes?: number;
}

const PROFILE_BUDGET_BYTES = 128e6;
/** With fewer states × gaps than this, starting a thread costs more than it saves. */
const MIN_SHARED_WORK = 6e6;

/** Each helper has a kernel of its own, so on a machine of many cores memory limits their number. */
const HELPER_BUDGET_BYTES = 100e6;
const THREAD_BYTES = 15e6;

/** Cuts a list into nearly equal runs. */
function shares<T>(items: T[], count: number): T[][] {
  const cut = (i: number): number => Math.round((i * items.length) / count);
  return Array.from({ length: count }, (_, i) => items.slice(cut(i), cut(i + 1)));
}

const DIRECTIONS = ['forward', 'backward'] as const;

const rescaled = ({ state, profiles, lnEvidence }: Swept, lnRatio: number): Swept => ({
  state: { ...state, lnScale: state.lnScale + lnRatio },
  profiles: profiles.map(({ values, lnScale }) => ({ values, lnScale: lnScale + lnRatio })),
  lnEvidence: lnEvidence + lnRatio,
});

/**
 * The default engine. It keeps α and β only between segments, and after a change of the jumps it redoes
 * only the segments that the change reaches: α after it and β before it, until each has forgotten it.
 */
export class FastEngine implements Engine {
  private readonly segments: Segment[];
  /** The segments that are up to date, in the order in which each pass meets them. */
  private readonly swept: Record<Direction, Swept[]> = { forward: [], backward: [] };
  private jumps: readonly number[] = [];
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly model: Model,
    private readonly kernel: Kernel,
    private readonly keepsProfiles: boolean,
    private readonly helpers: Helper[],
  ) {
    this.segments = segmentsOf(model);
  }

  static async create(model: Model, options: FastOptions = {}): Promise<FastEngine> {
    const { grid, gaps } = model;
    const profileBytes = 16 * paddedWidth(grid) * gaps.length;
    const keepsProfiles = profileBytes <= (options.profileBudgetBytes ?? PROFILE_BUDGET_BYTES);
    const checkpointBytes = 2 * stateBytes(grid) * segmentsOf(model).length;
    const marginalBytes = 8 * (grid.fCount + grid.fdotCount) * gaps.length;
    checkSize(model, kernelBytes(model) + checkpointBytes + marginalBytes);
    const worthSharing = stateCount(grid) * gaps.length >= MIN_SHARED_WORK;
    const affordable = Math.ceil(HELPER_BUDGET_BYTES / (kernelBytes(model) + THREAD_BYTES));
    const helpers = options.helpers?.slice(0, worthSharing ? affordable : 0) ?? [];
    return new FastEngine(model, await Kernel.create(model), keepsProfiles, helpers);
  }

  scan(jumps: readonly number[], onFraction?: OnFraction): Promise<Scan> {
    return this.withPasses(jumps, onFraction, async (lnEvidence) => {
      const withJump = this.keepsProfiles
        ? this.segments.map((_, index) => this.scanKeptProfiles(index))
        : (await this.overSpans('scan', onFraction)).flat();
      return { lnEvidence, lnK: Float64Array.from(withJump.flat(), (value) => value - lnEvidence) };
    });
  }

  marginals(jumps: readonly number[], onFraction?: OnFraction): Promise<Marginals> {
    return this.withPasses(jumps, onFraction, async () => {
      const { fCount, fdotCount } = this.model.grid;
      const gapCount = this.model.gaps.length;
      const all = {
        lnF: new Float32Array(gapCount * fCount),
        lnFdot: new Float32Array(gapCount * fdotCount),
        jointModes: new Int32Array(gapCount),
      };
      (await this.overSpans('marginals', onFraction)).flat().forEach((part, index) => {
        const { first } = this.segments[index];
        all.lnF.set(part.lnF, first * fCount);
        all.lnFdot.set(part.lnFdot, first * fdotCount);
        all.jointModes.set(part.jointModes, first);
      });
      return all;
    });
  }

  joint(jumps: readonly number[], gap: number): Promise<Float32Array> {
    return this.withPasses(jumps, undefined, async () => {
      if (!this.model.gaps[gap]) throw new RangeError(`there is no gap ${gap}`);
      return spanJoint(this.kernel, this.span(this.segmentOf(gap)), jumps, gap);
    });
  }

  viterbi(jumps: readonly number[], onFraction?: OnFraction): Int32Array {
    return viterbiPath(this.model, jumps, this.kernel.bestStep, onFraction);
  }

  /** Brings both passes up to date, then does the work. Calls take turns, as they share the passes. */
  private withPasses<T>(
    jumps: readonly number[],
    onFraction: OnFraction | undefined,
    work: (lnEvidence: number) => Promise<T>,
  ): Promise<T> {
    const result = this.turn.then(async () => {
      await this.updatePasses(jumps, onFraction);
      const { lnEvidence } = this.swept.forward[this.segments.length - 1];
      checkEvidence(lnEvidence);
      return work(lnEvidence);
    });
    this.turn = result.catch(() => {});
    return result;
  }

  private async updatePasses(jumps: readonly number[], onFraction?: OnFraction): Promise<void> {
    const changed = [...jumps, ...this.jumps]
      .filter((gap) => jumps.includes(gap) !== this.jumps.includes(gap))
      .map((gap) => this.segments[this.segmentOf(gap)]);
    this.jumps = [...jumps];
    const outdated = DIRECTIONS.flatMap((direction) => {
      const swept = this.swept[direction];
      const order = direction === 'forward' ? this.segments : this.segments.toReversed();
      const [firstChanged, lastChanged] = extent(changed.map((one) => order.indexOf(one)));
      const former = swept.length === order.length ? [...swept] : [];
      swept.splice(firstChanged);
      const segments = order
        .map((segment, n) => ({
          ...segment,
          former: n < lastChanged ? undefined : former[n]?.state,
        }))
        .slice(swept.length);
      const from = this.stateAfter(direction, swept.length);
      const request = { direction, from, segments, withProfiles: this.keepsProfiles };
      return segments.length > 0 ? { request, former } : [];
    });
    const tasks = outdated.map(({ request }): Task<'sweep'> => ({
      kind: 'sweep',
      jumps: this.jumps,
      request,
    }));
    const results = await this.runAll(tasks, (task) => task.request.segments.length, onFraction);
    outdated.forEach(({ request, former }, i) => {
      const swept = this.swept[request.direction];
      swept.push(...results[i].swept);
      swept.push(...former.slice(swept.length).map((one) => rescaled(one, results[i].lnRatio)));
    });
  }

  private scanKeptProfiles(index: number): number[] {
    const backward = this.swept.backward[this.segments.length - 1 - index].profiles;
    const forward = this.swept.forward[index].profiles;
    return forward.map((profile, i) => this.kernel.lnProduct(profile, backward[i]));
  }

  private overSpans<K extends 'scan' | 'marginals'>(
    kind: K,
    onFraction?: OnFraction,
  ): Promise<TaskResults[K][]> {
    const spans = this.segments.map((_, index) => this.span(index));
    const parts = shares(spans, Math.min(spans.length, this.helpers.length + 1));
    const tasks = parts.map((part) => ({ kind, jumps: this.jumps, request: { spans: part } }));
    return this.runAll(tasks as Task<K>[], (_, i) => parts[i].length, onFraction);
  }

  /** Hands the last tasks to helpers and does the rest here, which is also what progress follows. */
  private async runAll<K extends TaskKind>(
    tasks: Task<K>[],
    segmentCount: (task: Task<K>, index: number) => number,
    onFraction?: OnFraction,
  ): Promise<TaskResults[K][]> {
    const { helpers } = this;
    const own = tasks.slice(0, Math.max(1, tasks.length - helpers.length));
    const shared = Promise.all(
      tasks.slice(own.length).map((task, i) => helpers[i](this.model, task)),
    );
    const total = own.reduce((count, task, i) => count + segmentCount(task, i), 0);
    let done = 0;
    const results = own.map((task) =>
      runTask(this.kernel, task, () => onFraction?.(++done / total)),
    );
    return [...results, ...(await shared)];
  }

  private segmentOf(gap: number): number {
    return this.segments.findLastIndex(({ first }) => first <= gap);
  }

  /** A pass's state once it has crossed this many segments. */
  private stateAfter(direction: Direction, count: number): State {
    return this.swept[direction][count - 1]?.state ?? boundaryState(this.model.grid, direction);
  }

  private span(index: number): Span {
    return {
      ...this.segments[index],
      alpha: this.stateAfter('forward', index),
      lastAlpha: this.stateAfter('forward', index + 1),
      beta: this.stateAfter('backward', this.segments.length - 1 - index),
    };
  }
}
