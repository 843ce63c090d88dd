// A stranger's program, which install.test.ts compiles and runs beside the installed package.
import * as library from 'glitchscope';
import {
  fit,
  InputError,
  search,
  type FitResult,
  type Interval,
  type SearchResult,
} from 'glitchscope';

const stem = 'node_modules/glitchscope/resources/example/vela-simulated';
const input = { par: `${stem}.par`, tim: `${stem}.tim` };

const result: SearchResult = await search(input, { from: 48500, to: 48600 });
const deltaF: Interval | null = result.candidates[0].deltaF;
const fitted: FitResult = await fit(input, { from: 48500, to: 48540, free: ['F0', 'F1'] });
// @ts-expect-error There is no such engine.
const refused = await search(input, { engine: 'warp' }).catch((error: unknown) => error);

console.log(
  JSON.stringify({
    exported: Object.keys(library),
    deltaF: deltaF?.value,
    isFitted: fitted.parameters.F0.free,
    refusal: refused instanceof InputError && refused.message,
  }),
);
