import * as z from 'zod/mini';
import { CONFIDENCE_RANGE, PRECISION_RANGE, TRIALS_RANGE } from '../limits/design';
import { RED_NOISE_RANGES, type LimitChoices } from '../limits/limits';
import { positive, between } from './bounds';

const { optional } = z;
const hash = z.string().check(z.maxLength(64));
const tally = z.int().check(z.nonnegative(), z.maximum(1e9));

export const limitChoicesSchema = z.strictObject({
  trials: optional(between(TRIALS_RANGE).check(z.multipleOf(1))),
  precision: optional(between(PRECISION_RANGE)),
  confidence: optional(between(CONFIDENCE_RANGE)),
  seed: optional(z.int32().check(z.nonnegative())),
  redNoise: optional(
    z.union([
      z.enum(['auto', 'par', 'fitted']),
      z.strictObject({
        log10A: between(RED_NOISE_RANGES.log10A),
        beta: between(RED_NOISE_RANGES.beta),
      }),
    ]),
  ),
  deltaFdot: optional(z.number()),
  recovery: optional(z.strictObject({ fraction: between([0, 1]), tauDays: positive })),
} satisfies { [Field in keyof Required<LimitChoices>]: z.ZodMiniType<LimitChoices[Field]> });

/** In order of size. */
export const curveSchema = z
  .array(
    z
      .strictObject({ deltaF: positive, trials: tally.check(z.positive()), detected: tally })
      .check(z.refine(({ trials, detected }) => detected <= trials)),
  )
  .check(
    z.refine((curve) => curve.every((point, i) => i === 0 || curve[i - 1].deltaF < point.deltaF)),
  );

/** Trials that have been run. Each hash is of all that they were computed from. */
export const trialsSchema = z.strictObject({
  curves: z
    .array(
      z.strictObject({
        hash,
        curve: curveSchema.check(z.maxLength(1000)),
      }),
    )
    .check(z.maxLength(10_000)),
  peaks: z.array(z.strictObject({ hash, lnK: z.array(z.number()) })).check(z.maxLength(10_000)),
});

export type SavedTrials = z.infer<typeof trialsSchema>;
