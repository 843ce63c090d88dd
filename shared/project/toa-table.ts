import { toDays } from '../time/mjd';
import type { Pulsar } from '../timing/pulsar';
import type { Toa } from '../timing/toa';

/** The site, or a flag. ToA i has `values[codes[i]]`, or nothing where its code is −1. */
export interface TextColumn {
  /** "site", or a flag with its dash. */
  name: string;
  values: string[];
  codes: Int32Array;
}

/** A pulsar's ToAs by column, in file order. Unlike a list of objects it crosses threads at once. */
export interface ToaTable {
  /** Barycentric. */
  mjd: Float64Array;
  siteMjd: Float64Array;
  freqMhz: Float64Array;
  errorUs: Float64Array;
  /** From the par file's whole model. */
  residualSeconds: Float64Array;
  /** The DM that was taken off, and what one unit more would take off. */
  dm: Float64Array;
  secondsPerDm: Float64Array;
  /** 1 where the tim file's own commands cut the ToA. */
  excluded: Uint8Array;
  columns: TextColumn[];
}

const MAX_TEXT_COLUMNS = 64;

function textColumns(toas: Toa[]): TextColumn[] {
  const found = new Map<string, { places: Map<string, number>; codes: Int32Array }>();
  const put = (name: string, value: string, toa: number): void => {
    if (!found.has(name) && found.size < MAX_TEXT_COLUMNS) {
      found.set(name, { places: new Map(), codes: new Int32Array(toas.length).fill(-1) });
    }
    const column = found.get(name);
    if (!column) return;
    const code = column.places.get(value) ?? column.places.size;
    column.places.set(value, code);
    column.codes[toa] = code;
  };
  toas.forEach(({ site, flags }, toa) => {
    put('site', site, toa);
    for (const [name, value] of flags) put(`-${name}`, value, toa);
  });
  return [...found].map(([name, { places, codes }]) => ({
    name,
    values: [...places.keys()],
    codes,
  }));
}

export function toaTable({ toas }: Pulsar): ToaTable {
  const column = (valueOf: (toa: Toa) => number): Float64Array =>
    new Float64Array(toas.map(valueOf));
  return {
    mjd: column(({ bat }) => toDays(bat)),
    siteMjd: column(({ mjd }) => toDays(mjd)),
    freqMhz: column(({ freqMhz }) => freqMhz),
    errorUs: column(({ errorUs }) => errorUs),
    residualSeconds: column(({ residualSeconds }) => residualSeconds),
    dm: column(({ dm }) => dm),
    secondsPerDm: column(({ secondsPerDm }) => secondsPerDm),
    excluded: Uint8Array.from(toas, ({ excluded }) => Number(excluded)),
    columns: textColumns(toas),
  };
}
