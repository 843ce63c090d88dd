// The saved document. A file may come from anyone, so every value is bounded, and a name in it is
// only ever a label: nothing is opened by it.

import * as z from 'zod/mini';
import { VERDICTS } from '../detect/candidate';
import type { DmModel } from '../dm/model';
import type { FitOptions } from '../solution/measurement';
import { EFAC_RANGE, GLITCH_KINDS, type SetUp } from '../detect/set-up';
import { VETO_NAMES } from '../detect/vetoes/veto';
import type { TimSource } from '../formats/tim-source';
import { WALKS } from '../hmm/model';
import { OPTIONAL_TERMS, type GlitchPin, type Pins } from '../solution/pins';
import { RECOVERY } from '../solution/priors';
import { positive, between } from './bounds';
import { limitChoicesSchema, trialsSchema } from './limits-schema';

export const PROJECT_FORMAT = 'glitchscope-project';
export const PROJECT_VERSION = 2;
export const RULE_QUANTITIES = ['mjd', 'freqMhz', 'errorUs'] as const;
export const MAX_SECTIONS = 2000;
export const MAX_LABEL_LENGTH = 4096;
export const MAX_MJD = 1e6;

const { optional } = z;
const label = z.string().check(z.maxLength(MAX_LABEL_LENGTH));
const mjd = between([-MAX_MJD, MAX_MJD]);
const nonNegative = z.number().check(z.nonnegative());
const count = z.int().check(z.positive());

const textFileSchema = z.strictObject({ name: label, text: z.string() });

export const timSchema: z.ZodMiniType<TimSource> = z.extend(textFileSchema, {
  includes: z.array(
    z.union([
      z.strictObject({ path: label, problem: z.string() }),
      z.strictObject({ path: label, source: z.lazy(() => timSchema) }),
    ]),
  ),
});

export const gridSchema = z.strictObject({
  fMin: z.number(),
  fStep: positive,
  fCount: count,
  fdotMin: z.number(),
  fdotStep: positive,
  fdotCount: count.check(z.refine((rows) => rows % 2 === 1)),
});

/** An object's schema that fails to compile when the engine's type gains a field. */
type ShapeOf<T> = { [Field in keyof Required<T>]: z.ZodMiniType<T[Field]> };

export const setUpSchema = z.strictObject({
  fromMjd: optional(mjd),
  toMjd: optional(mjd),
  uncut: optional(z.boolean()),
  spin: optional(z.enum(['par', 'fitted'])),
  grid: optional(gridSchema),
  sigma: optional(positive),
  noise: optional(z.enum(WALKS)),
  kind: optional(z.enum(GLITCH_KINDS)),
  efac: optional(between(EFAC_RANGE)),
  recoveries: optional(z.boolean()),
  followAboveHz: optional(positive),
  minToaGapDays: optional(nonNegative),
  threshold: optional(z.number()),
  forcedMjds: optional(z.array(mjd)),
  forbiddenMjds: optional(z.array(mjd)),
} satisfies ShapeOf<SetUp>);

const dmModelSchema: z.ZodMiniType<DmModel> = z.discriminatedUnion('form', [
  z.strictObject({
    form: z.literal('polynomial'),
    epochMjd: mjd,
    series: z.array(z.number()).check(z.minLength(1), z.maxLength(20)),
  }),
  z.strictObject({
    form: z.literal('piecewise'),
    knots: z.array(z.strictObject({ mjd, dm: z.number() })).check(
      z.minLength(2),
      z.maxLength(10_000),
      z.refine((knots) => knots.every((knot, i) => i === 0 || knots[i - 1].mjd <= knot.mjd)),
    ),
  }),
]);

export const fitOptionsSchema = z.strictObject({
  recovery: optional(z.boolean()),
  secondDerivative: optional(z.boolean()),
  redNoise: optional(z.boolean()),
  windowDays: optional(positive),
} satisfies ShapeOf<FitOptions>);

export const preparationSchema = z.strictObject({
  dm: optional(dmModelSchema),
  averageHours: optional(nonNegative),
  skipAfterGlitchDays: optional(nonNegative),
  blind: optional(z.boolean()),
});

const MAX_PINS = 2000;
const few = <T>(item: z.ZodMiniType<T>): z.ZodMiniOptional<z.ZodMiniArray<z.ZodMiniType<T>>> =>
  optional(z.array(item).check(z.maxLength(MAX_PINS)));
const parameterName = z.string().check(z.regex(/^[A-Z][A-Z\d_]{0,39}$/));

const span = z.strictObject({ fromMjd: mjd, toMjd: mjd });
const group = z.strictObject({ group: label });
export const TAU_RANGE_DAYS = [1e-3, 1e5] as const;

export const pinsSchema = z.strictObject({
  free: few(parameterName),
  fix: few(parameterName),
  glitches: few(
    z.strictObject({
      mjd,
      isEpochFree: optional(z.boolean()),
      tausDays: optional(z.array(between(TAU_RANGE_DAYS)).check(z.maxLength(RECOVERY.most))),
      recoveryCount: optional(z.int().check(z.nonnegative(), z.maximum(RECOVERY.most))),
      deltaFRangeHz: optional(z.tuple([z.number(), z.number()])),
      aloneIn: optional(span),
    } satisfies ShapeOf<GlitchPin>),
  ),
  noGlitchMjds: few(mjd),
  noGlitchSpans: few(span),
  breakMjds: few(mjd),
  joinMjds: few(mjd),
  turns: few(
    z.strictObject({
      mjd,
      turns: z.int32(),
      between: optional(span),
      isPlain: optional(z.boolean()),
    }),
  ),
  offsets: few(z.union([group, z.strictObject({ mjd })])),
  noOffsets: few(z.union([group, span])),
  noTerms: few(z.enum(OPTIONAL_TERMS)),
} satisfies ShapeOf<Pins>);

/** What the ToAs are worked out from. */
export const sourceSchema = z.strictObject({
  par: textFileSchema,
  /** The first, then any that were added. */
  tims: z.array(timSchema).check(z.minLength(1)),
  /** The files of the clock folder that were used, each named by its path in that folder. */
  clocks: z.array(textFileSchema),
});

/** One ToA, known by its date at the site and its frequency, which adding others cannot change. */
const maskSchema = z.strictObject({ siteMjd: mjd, freqMhz: z.number(), reason: label });

const maskRuleSchema = z.union([
  z.strictObject({
    quantity: z.enum(RULE_QUANTITIES),
    from: optional(z.number()),
    to: optional(z.number()),
    reason: label,
  }),
  z.strictObject({ column: label, value: label, reason: label }),
]);

export const vetoNamesSchema = z.array(z.enum(VETO_NAMES));

/** What the user has decided about the event between two dates. It outlives any one search. */
const reviewSchema = z.strictObject({
  before: mjd,
  after: mjd,
  verdict: optional(z.enum(VERDICTS)),
  tags: optional(z.array(label)),
  notes: optional(z.string()),
  /** Those that are turned on, in place of the project's. */
  vetoes: optional(vetoNamesSchema),
  fit: optional(fitOptionsSchema),
});

/** The last results, to show while they are worked out again. */
const summarySchema = z.strictObject({
  inputHash: label,
  candidates: z.array(
    z.strictObject({
      before: mjd,
      after: mjd,
      kind: z.enum(GLITCH_KINDS),
      lnK: z.number(),
      status: z.enum(['passed', 'vetoed', 'untested']),
      deltaF: z.nullable(z.number()),
    }),
  ),
});

export const projectSchema = z.strictObject({
  format: z.literal(PROJECT_FORMAT),
  version: z.literal(PROJECT_VERSION),
  notes: z.string(),
  /** The ephemeris that was in use. It is too large to keep, so another gets a warning. */
  ephemeris: z.nullable(label),
  masks: z.array(maskSchema),
  maskRules: z.array(maskRuleSchema).check(z.maxLength(1000)),
  preparation: preparationSchema,
  pins: pinsSchema,
  setUps: z.array(setUpSchema).check(z.maxLength(MAX_SECTIONS)),
  vetoes: vetoNamesSchema,
  reviews: z.array(reviewSchema).check(z.maxLength(10_000)),
  summary: optional(summarySchema),
  limits: optional(limitChoicesSchema),
  trials: optional(trialsSchema),
  source: sourceSchema,
});

export type Project = z.infer<typeof projectSchema>;
export type Source = Project['source'];
export type Mask = z.infer<typeof maskSchema>;
export type MaskRule = z.infer<typeof maskRuleSchema>;
export type Review = z.infer<typeof reviewSchema>;
