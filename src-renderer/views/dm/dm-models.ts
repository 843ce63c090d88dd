// Edits of a DM model.

import type { DmForm } from '#shared/dm/fit';
import { dmAt, type DmModel } from '#shared/dm/model';
import { tabulate } from '#shared/base/numbers';
import { valueAt, type Range } from '#shared/figures/style';
import type { Toas } from '../../state/toas.svelte';

export type Knot = Extract<DmModel, { form: 'piecewise' }>['knots'][number];

const PAR_FILE_KNOTS = 400;

export function formOf(model: DmModel): DmForm {
  if (model.form === 'piecewise') return 'piecewise';
  return (['constant', 'linear'] as const)[model.series.length - 1] ?? 'polynomial';
}

export function throughKnots(knots: Knot[]): DmModel {
  return { form: 'piecewise', knots: knots.toSorted((a, b) => a.mjd - b.mjd) };
}

/** What the par file takes off, DMX and all, near enough to draw. */
export function parFileModel({ order, table }: Toas): DmModel {
  const places = tabulate(
    PAR_FILE_KNOTS + 1,
    (i) => order[Math.round((i * (order.length - 1)) / PAR_FILE_KNOTS)],
  );
  return throughKnots(places.map((toa) => ({ mjd: table.mjd[toa], dm: table.dm[toa] })));
}

/** A model of this form and size to start typing from, where there is nothing to fit. */
export function startingModel(form: DmForm, size: number, from: DmModel, viewMjd: Range): DmModel {
  if (form === 'piecewise') {
    const mjds = tabulate(size, (i) => Number(valueAt(viewMjd, i / (size - 1)).toFixed(1)));
    return throughKnots(mjds.map((mjd) => ({ mjd, dm: dmAt(from, mjd) })));
  }
  const epochMjd = Math.round(valueAt(viewMjd, 0.5));
  const terms = { constant: 1, linear: 2, polynomial: size + 1 }[form];
  return {
    form: 'polynomial',
    epochMjd,
    series: tabulate(terms, (k) => (k ? 0 : dmAt(from, epochMjd))),
  };
}
