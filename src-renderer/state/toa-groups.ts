import { lastAtOrBelow } from '#shared/base/numbers';
import type { Points } from '#shared/figures/panels/points';
import type { ToaTable } from '#shared/project/toa-table';

type Groups = NonNullable<Points['groups']>;

/** Colours by frequency. Any other choice is the name of a column. */
export const BANDS = 'band';
const MAX_GROUPS = 6;
/** Frequencies further apart than this ratio are in different bands. */
const BAND_RATIO = 1.1;
const MAX_NAME_LENGTH = 14;

function bandsOf({ freqMhz }: ToaTable, order: Int32Array): Groups {
  const sorted = [...new Set(freqMhz.map(Math.round))].sort((a, b) => a - b);
  const starts = sorted
    .map((mhz, i) => ({ i, ratio: i === 0 ? Infinity : mhz / sorted[i - 1] }))
    .filter(({ ratio }) => ratio > BAND_RATIO)
    .sort((a, b) => b.ratio - a.ratio || a.i - b.i)
    .slice(0, MAX_GROUPS)
    .map(({ i }) => i)
    .sort((a, b) => a - b);
  const names = starts.map((start, band) => {
    const [low, high] = [sorted[start], sorted[(starts[band + 1] ?? sorted.length) - 1]];
    return `${low === high ? low || '∞' : `${low}–${high}`} MHz`;
  });
  const lowest = starts.map((start) => sorted[start]);
  return { names, codes: order.map((toa) => lastAtOrBelow(lowest, Math.round(freqMhz[toa]))) };
}

/** The groups of the ToAs in `order`. The rarest values of a flag share the last group. */
export function groupsOf(table: ToaTable, by: string, order: Int32Array): Groups {
  const column = table.columns.find(({ name }) => name === by);
  if (!column) return bandsOf(table, order);
  const counts = column.values.map(() => 0);
  for (const code of column.codes) if (code >= 0) counts[code]++;
  const common = [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, MAX_GROUPS - 1);
  const codes = order.map((toa) => {
    const group = common.indexOf(column.codes[toa]);
    return group < 0 ? common.length : group;
  });
  const names = common
    .map((code) => column.values[code] || 'set')
    .map((name) =>
      name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 1)}…` : name,
    );
  return { names: codes.includes(common.length) ? [...names, 'other'] : names, codes };
}
