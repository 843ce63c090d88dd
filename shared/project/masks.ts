import type { Preparation } from '../solution/sessions';
import type { Pins } from '../solution/pins';
import type { Mask, MaskRule, Project } from './schema';
import type { ToaTable } from './toa-table';

type Masking = Pick<Project, 'masks' | 'maskRules'>;

/** To 1 ms, so that a mask still holds when a tim file is written again with fewer digits. */
const keyOf = (siteMjd: number, freqMhz: number): string =>
  `${Math.round(siteMjd * 1e8)} ${Math.round(freqMhz * 1e3)}`;

export function ruleTest(rule: MaskRule, table: ToaTable): (toa: number) => boolean {
  if ('quantity' in rule) {
    const { from = -Infinity, to = Infinity } = rule;
    const values = table[rule.quantity];
    return (toa) => values[toa] >= from && values[toa] <= to;
  }
  const column = table.columns.find(({ name }) => name === rule.column);
  const code = column?.values.indexOf(rule.value) ?? -1;
  return (toa) => code >= 0 && column?.codes[toa] === code;
}

/** What masks each masked ToA, by its place in the table and in that order. */
export function maskedToas(
  { masks, maskRules }: Masking,
  table: ToaTable,
): Map<number, Mask | MaskRule> {
  const byKey = new Map(masks.map((mask) => [keyOf(mask.siteMjd, mask.freqMhz), mask]));
  const tests = maskRules.map((rule) => ruleTest(rule, table));
  const masked = new Map<number, Mask | MaskRule>();
  for (let toa = 0; toa < table.mjd.length; toa++) {
    const own = byKey.size > 0 && byKey.get(keyOf(table.siteMjd[toa], table.freqMhz[toa]));
    const cause = own || maskRules.find((_, rule) => tests[rule](toa));
    if (cause) masked.set(toa, cause);
  }
  return masked;
}

/** What the engine is to do to the project's ToAs. */
export function preparationOf(project: Project, table: ToaTable): Preparation & { pins: Pins } {
  return {
    ...project.preparation,
    pins: project.pins,
    masked: [...maskedToas(project, table).keys()],
  };
}

/** Takes away these ToAs' own masks. A rule may still mask them. */
export function withoutMasks(project: Project, table: ToaTable, toas: readonly number[]): Project {
  const keys = new Set(toas.map((toa) => keyOf(table.siteMjd[toa], table.freqMhz[toa])));
  const masks = project.masks.filter(({ siteMjd, freqMhz }) => !keys.has(keyOf(siteMjd, freqMhz)));
  return { ...project, masks };
}

export function withMasks(
  project: Project,
  table: ToaTable,
  toas: readonly number[],
  reason: string,
): Project {
  const added = toas.map((toa) => ({
    siteMjd: table.siteMjd[toa],
    freqMhz: table.freqMhz[toa],
    reason,
  }));
  return { ...project, masks: [...withoutMasks(project, table, toas).masks, ...added] };
}
