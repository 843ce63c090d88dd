// The fast engine's work, in pieces that any thread can do: plain data in, plain data out.

import type { Marginals } from '../engine';
import { upright } from '../mirror';
import type { Model } from '../model';
import type { Segment } from '../segments';
import {
  boundaryState,
  Kernel,
  paddedWidth,
  type Direction,
  type Scaled,
  type State,
} from './kernel';
import { lnCommonRatio } from './rejoin';

/** What a pass leaves of one segment. */
export interface Swept {
  /** The state on leaving it. */
  state: State;
  /** One for each gap, from the first to the last, if they were asked for. */
  profiles: Scaled[];
  /** ln Σ α on leaving it; only a forward pass has this. */
  lnEvidence: number;
}

/** A segment with α before it, and α and β after it: all that is needed to work within it. */
export interface Span extends Segment {
  alpha: State;
  lastAlpha: State;
  beta: State;
}

interface Requests {
  sweep: {
    direction: Direction;
    from: State;
    /** In the order in which the pass meets them, each with the state at which it could rejoin an earlier pass. */
    segments: (Segment & { former?: State })[];
    withProfiles: boolean;
  };
  scan: { spans: Span[] };
  marginals: { spans: Span[] };
}

export interface TaskResults {
  /** It ends early if it rejoins the earlier pass, and then says how much larger it is. */
  sweep: { swept: Swept[]; lnRatio: number };
  /** For each span, the log evidence with a further jump in each gap. */
  scan: number[][];
  marginals: Marginals[];
}

export type TaskKind = keyof Requests;
export type Task<K extends TaskKind = TaskKind> = {
  [Kind in K]: { kind: Kind; jumps: readonly number[]; request: Requests[Kind] };
}[K];

/** Told of each segment that is done. */
type OnSegment = () => void;

function sweepSegment(
  kernel: Kernel,
  direction: Direction,
  { first, end }: Segment,
  jumps: readonly number[],
  withProfiles: boolean,
): Scaled[] {
  const size = 2 * paddedWidth(kernel.model.grid);
  const store = new Float32Array(withProfiles ? size * (end - first) : 0);
  const profiles: Scaled[] = [];
  for (let step = 0; step < end - first; step++) {
    const gap = direction === 'forward' ? first + step : end - 1 - step;
    const jump = jumps.includes(gap);
    if (withProfiles) {
      profiles.push(
        kernel.stepWithProfile(gap, jump, store.subarray(step * size, (step + 1) * size)),
      );
    } else kernel.step(gap, jump);
  }
  return direction === 'forward' ? profiles : profiles.reverse();
}

function spanScan(kernel: Kernel, span: Span, jumps: readonly number[]): number[] {
  kernel.load('forward', span.alpha);
  const forward = sweepSegment(kernel, 'forward', span, jumps, true);
  kernel.load('backward', span.beta);
  const backward = sweepSegment(kernel, 'backward', span, jumps, true);
  return forward.map((profile, i) => kernel.lnProduct(profile, backward[i]));
}

/** Works α out again from the span's start up to `last`, and keeps each. */
function keepAlphas(kernel: Kernel, span: Span, jumps: readonly number[], last: number): void {
  kernel.load('forward', span.alpha);
  for (let gap = span.first; gap <= last; gap++) {
    if (gap === span.end - 1) kernel.load('forward', span.lastAlpha);
    else kernel.step(gap, jumps.includes(gap));
    kernel.keepAlpha(gap - span.first);
  }
  kernel.load('backward', span.beta);
}

function spanMarginals(kernel: Kernel, span: Span, jumps: readonly number[]): Marginals {
  const { fCount, fdotCount } = kernel.model.grid;
  const count = span.end - span.first;
  const lnF = new Float32Array(count * fCount);
  const lnFdot = new Float32Array(count * fdotCount);
  const jointModes = new Int32Array(count);
  keepAlphas(kernel, span, jumps, span.end - 1);
  for (let n = count - 1; n >= 0; n--) {
    const here = kernel.marginals(n);
    lnF.set(here.lnF, n * fCount);
    lnFdot.set(here.lnFdot, n * fdotCount);
    jointModes[n] = here.mode;
    if (n > 0) kernel.step(span.first + n, jumps.includes(span.first + n));
  }
  return { lnF, lnFdot, jointModes };
}

export function spanJoint(
  kernel: Kernel,
  span: Span,
  jumps: readonly number[],
  wanted: number,
): Float32Array {
  keepAlphas(kernel, span, jumps, wanted);
  for (let gap = span.end - 1; gap > wanted; gap--) kernel.step(gap, jumps.includes(gap));
  return kernel.joint(wanted - span.first);
}

function eachOf<T, R>(items: T[], onSegment: OnSegment, work: (item: T) => R): R[] {
  return items.map((item) => {
    const result = work(item);
    onSegment();
    return result;
  });
}

const WORK: {
  [K in TaskKind]: (kernel: Kernel, task: Task<K>, onSegment: OnSegment) => TaskResults[K];
} = {
  sweep(kernel, { jumps, request: { direction, from, segments, withProfiles } }, onSegment) {
    kernel.load(direction, from);
    const swept: Swept[] = [];
    for (const segment of segments) {
      const profiles = sweepSegment(kernel, direction, segment, jumps, withProfiles);
      const state = kernel.snapshot();
      swept.push({
        profiles,
        state,
        lnEvidence: direction === 'forward' ? kernel.lnEvidence() : NaN,
      });
      onSegment();
      const lnRatio = segment.former
        ? lnCommonRatio(kernel.model.grid, state, segment.former)
        : null;
      if (lnRatio !== null) return { swept, lnRatio };
    }
    return { swept, lnRatio: NaN };
  },
  scan: (kernel, { jumps, request }, onSegment) =>
    eachOf(request.spans, onSegment, (span) => spanScan(kernel, span, jumps)),
  marginals: (kernel, { jumps, request }, onSegment) =>
    eachOf(request.spans, onSegment, (span) => spanMarginals(kernel, span, jumps)),
};

export function runTask<K extends TaskKind>(
  kernel: Kernel,
  task: Task<K>,
  onSegment: OnSegment = () => {},
): TaskResults[K] {
  return WORK[task.kind](kernel, task, onSegment);
}

/** Another thread that can take a task. */
export type Helper = <K extends TaskKind>(model: Model, task: Task<K>) => Promise<TaskResults[K]>;

let spare: Kernel | undefined;

/** Does one piece of work in a kernel that this thread keeps, since fresh memory is slow. */
async function withSpareKernel<T>(model: Model, work: (kernel: Kernel) => T): Promise<T> {
  spare ??= await Kernel.create(model);
  return work(spare.reusedFor(model));
}

/** What a helper does on its own thread. */
export const runHelperTask: Helper = (model, task) =>
  withSpareKernel(model, (kernel) => runTask(kernel, task));

/** The log evidence alone, from one forward pass. */
export function evidenceOnce(model: Model, jumps: readonly number[]): Promise<number> {
  return withSpareKernel(upright(model), (kernel) => {
    kernel.load('forward', boundaryState(model.grid, 'forward'));
    sweepSegment(kernel, 'forward', { first: 0, end: model.gaps.length }, jumps, false);
    return kernel.lnEvidence();
  });
}

/** ln K for some gaps, in rising order, of a model that will not be asked about again. */
export function scanOnce(
  model: Model,
  jumps: readonly number[],
  gaps: readonly number[],
): Promise<number[]> {
  const count = model.gaps.length;
  return withSpareKernel(upright(model), (kernel) => {
    const sweep = (
      direction: Direction,
      first: number,
      end: number,
      withProfiles = false,
    ): Scaled[] => sweepSegment(kernel, direction, { first, end }, jumps, withProfiles);
    const ends = [0, ...gaps.map((gap) => gap + 1)];
    kernel.load('forward', boundaryState(model.grid, 'forward'));
    const forward = gaps.map((gap, n) => {
      sweep('forward', ends[n], gap);
      return sweep('forward', gap, gap + 1, true)[0];
    });
    const alpha = kernel.snapshot();
    kernel.load('backward', boundaryState(model.grid, 'backward'));
    sweep('backward', ends[gaps.length], count);
    const lnEvidence = kernel.lnOverlap(alpha);
    const lnK = new Array<number>(gaps.length);
    for (let n = gaps.length - 1; n >= 0; n--) {
      const [backward] = sweep('backward', gaps[n], gaps[n] + 1, true);
      lnK[n] = kernel.lnProduct(forward[n], backward) - lnEvidence;
      if (n > 0) sweep('backward', ends[n], gaps[n]);
    }
    return lnK;
  });
}
