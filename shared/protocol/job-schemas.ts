// The jobs that the window may ask for. What the user chose is checked in full. What the engine
// itself made, and the window only hands back, is checked for the parts that set the work's size.

import * as z from 'zod/mini';
import { DM_FORMS } from '../dm/fit';
import { limitChoicesSchema } from '../project/limits-schema';
import {
  fitOptionsSchema,
  gridSchema,
  pinsSchema,
  preparationSchema,
  setUpSchema,
  sourceSchema,
  timSchema,
  vetoNamesSchema,
} from '../project/schema';
import type { JobName } from './jobs';
import { MAX_CORES } from './pool';

const key = z.string().check(z.maxLength(200));
const index = z.int().check(z.nonnegative());
const preparation = z.extend(preparationSchema, {
  masked: z.optional(z.array(index)),
  pins: pinsSchema,
});
const model = z.looseObject({
  grid: gridSchema,
  sigma: z.number(),
  gaps: z.array(z.looseObject({ seconds: z.number() })),
});
const plan = z.looseObject({
  observations: z.array(z.looseObject({ mjd: z.number(), errorSeconds: z.number() })),
  setUp: setUpSchema,
});
const table = z.instanceof(Float64Array);
const solution = z.looseObject({ observations: table, unnumbered: table, pins: pinsSchema });
const candidate = z.looseObject({ before: z.number(), after: z.number() });
const dmPoint = z.strictObject({ mjd: z.number(), dm: z.number(), error: z.number() });

const trials = { experiment: z.looseObject({ model }), firstTrial: index };
const MOST_TRIALS_IN_A_JOB = 64;

const REQUESTS = {
  openSource: z.strictObject({ key, source: sourceSchema, gather: z.boolean() }),
  planSource: z.strictObject({
    key,
    source: sourceSchema,
    preparation,
    setUps: z.array(setUpSchema),
  }),
  search: z.strictObject({
    key,
    plan,
    engine: z.literal('fast'),
    threads: z.int().check(z.minimum(1), z.maximum(MAX_CORES)),
  }),
  joint: z.strictObject({ key, model, jumps: z.array(index), gap: index }),
  vet: z.strictObject({
    plan,
    result: z.looseObject({ model }),
    candidate,
    solution: z.nullable(solution),
    dmPoints: z.array(dmPoint),
    vetoes: vetoNamesSchema,
  }),
  settle: z.strictObject({
    solution,
    candidates: z.array(z.extend(candidate, { stands: z.boolean(), fit: fitOptionsSchema })),
    refusedMjds: z.array(z.number()),
  }),
  wholeSpan: z.strictObject({ solution, pins: z.optional(pinsSchema) }),
  parameters: z.strictObject({
    key,
    source: sourceSchema,
    preparation,
    setUps: z.array(setUpSchema),
    solution,
    epochMjds: z.array(z.number()),
  }),
  measure: z.strictObject({
    solution: z.nullable(solution),
    candidate,
    rangeMjd: z.tuple([z.number(), z.number()]),
    threshold: z.number(),
    parGlitches: z.array(z.looseObject({})),
    options: fitOptionsSchema,
  }),
  inject: z.strictObject({
    ...trials,
    sizes: z.array(z.number()).check(z.maxLength(MOST_TRIALS_IN_A_JOB)),
  }),
  quiet: z.strictObject({ ...trials, count: index.check(z.maximum(MOST_TRIALS_IN_A_JOB)) }),
  fitDm: z.strictObject({
    points: z.array(dmPoint),
    form: z.enum([...DM_FORMS, 'best']),
    size: z.optional(z.union([index, z.array(z.number())])),
  }),
  timingFiles: z.strictObject({
    key,
    source: sourceSchema,
    preparation,
    setUps: z.array(setUpSchema),
    solution,
    epochMjds: z.array(z.number()),
    remarks: z.strictObject({
      opening: z.array(z.string()),
      candidates: z.array(z.strictObject({ mjd: z.number(), texts: z.array(z.string()) })),
    }),
  }),
  surveyPulsar: z.strictObject({
    files: z.strictObject({ par: sourceSchema.shape.par, tim: timSchema }),
    options: z.strictObject({ setUp: setUpSchema, limits: z.nullable(limitChoicesSchema) }),
  }),
  report: z.looseObject({
    pulsarName: z.string(),
    results: z.array(z.nullable(z.looseObject({ model }))),
    candidates: z.array(candidate),
    dmPoints: z.array(dmPoint),
    settings: z.array(z.tuple([z.string(), z.string()])),
  }),
} satisfies Partial<Record<JobName, z.ZodMiniType>>;

const [first, ...rest] = Object.entries(REQUESTS).map(([name, request]) =>
  z.strictObject({
    id: z.int(),
    urgent: z.boolean(),
    name: z.literal(name as keyof typeof REQUESTS),
    request,
  }),
);

export const jobCallSchema = z.discriminatedUnion('name', [first, ...rest]);
