import * as z from 'zod/mini';

export const positive = z.number().check(z.positive());

export const between = ([low, high]: readonly [number, number]): z.ZodMiniNumber =>
  z.number().check(z.minimum(low), z.maximum(high));
