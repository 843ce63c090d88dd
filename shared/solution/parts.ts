// The parts of a par file that are often wrong, and that can then hide a glitch or make one.
import { hasBands } from '../dm/measure';
import { parKey } from '../formats/par';
import { linesByName } from '../formats/par-values';
import type { Pulsar } from '../timing/pulsar';
import { Retiming } from '../timing/retime';
import type { NoticeCode } from './notice';
import type { Solution } from './solution';

const PARTS = {
  position: /^(RAJ|DECJ|(PM)?EL(ONG|AT)|PM(RA|DEC))$/,
  orbit: /^(PB|FB0|A1|T0|TASC|ECC|OM|EPS[12])$/,
  dm: /^DM[12]?$/,
  offset: /^JUMP\d+$/,
} satisfies Partial<Record<NoticeCode, RegExp>>;

export type Part = keyof typeof PARTS;

export const partOf = (name: string): Part | undefined =>
  (Object.keys(PARTS) as Part[]).find((part) => PARTS[part].test(name));

/** The parameters that the search may free unasked. With one band, DM is one with the spin. */
export function spareNames(pulsar: Pulsar): string[] {
  const declared = new Retiming(pulsar, pulsar.files.par).parameters().map(({ name }) => name);
  const others = declared.filter((name) => partOf(name) && partOf(name) !== 'dm');
  return hasBands(pulsar.toas) ? [...others, 'DM', 'DM1', 'DM2'] : others;
}

/** A test of whether a pin can free or fix a parameter. F0, F1 and the solution's own terms are always fitted. */
export function choosable(
  { files }: Pulsar,
  { parameters, dm }: Solution,
): (name: string) => boolean {
  const names = ['F2', ...linesByName(files.par).keys(), ...parameters.map(({ name }) => name)];
  const own = dm ? /^(F[01]$|GL|DM)/ : /^(F[01]$|GL)/;
  return (name) => names.includes(parKey(name)) && !own.test(name);
}
