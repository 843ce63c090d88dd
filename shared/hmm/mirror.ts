import type { Engine, LogValues } from './engine';
import { fAt, fdotAt, stateCount, type Model } from './model';

// An anti-glitch is a glitch of the pulsar's mirror image, in which f, ḟ and Φ change sign.

/** The model that an engine must solve, in which f only rises. */
export function upright(model: Model): Model {
  if (!model.mirrored) return model;
  const { grid } = model;
  return {
    ...model,
    mirrored: false,
    grid: {
      ...grid,
      fMin: -fAt(grid, grid.fCount - 1),
      fdotMin: -fdotAt(grid, grid.fdotCount - 1),
    },
    frequencyHz: -model.frequencyHz,
    gaps: model.gaps.map((gap) => ({ ...gap, secularTurns: -gap.secularTurns })),
  };
}

function reverseEach(values: LogValues, count: number): LogValues {
  for (let at = 0; at < values.length; at += count) values.subarray(at, at + count).reverse();
  return values;
}

/** An engine for a model of either hand, from one for the upright model. */
export function facing(model: Model, engine: Engine): Engine {
  if (!model.mirrored) return engine;
  const { grid } = model;
  const opposite = (states: Int32Array): Int32Array =>
    states.map((state) => stateCount(grid) - 1 - state);
  return {
    model,
    scan: (jumps, onFraction) => engine.scan(jumps, onFraction),
    async marginals(jumps, onFraction) {
      const { lnF, lnFdot, jointModes } = await engine.marginals(jumps, onFraction);
      return {
        lnF: reverseEach(lnF, grid.fCount),
        lnFdot: reverseEach(lnFdot, grid.fdotCount),
        jointModes: opposite(jointModes),
      };
    },
    joint: async (jumps, gap) => (await engine.joint(jumps, gap)).reverse(),
    viterbi: (jumps, onFraction) => opposite(engine.viterbi(jumps, onFraction)),
  };
}
