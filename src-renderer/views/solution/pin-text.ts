import { counted, listed } from '#shared/base/wording';
import { formatHz, readable } from '#shared/figures/units';
import type { GlitchPin, PinKind, PinOf, PinPlace, Pins, Span } from '#shared/solution/pins';

const date = (mjd: number): string => mjd.toFixed(1);
const dates = ({ fromMjd, toMjd }: Span): string => `from ${date(fromMjd)} to ${date(toMjd)}`;

function glitchText(pin: GlitchPin): string {
  const { mjd, isEpochFree, tausDays, deltaFRangeHz: range, aloneIn } = pin;
  const count = tausDays?.length ?? pin.recoveryCount;
  return [
    isEpochFree ? `Glitch in the gap at ${date(mjd)}` : `Glitch at ${Number(mjd.toFixed(4))}`,
    range && `Δf near ${formatHz((range[0] + range[1]) / 2, 4)}`,
    tausDays?.length
      ? `τ = ${listed(tausDays.map((days) => readable(days, 6)))} d`
      : count !== undefined && `${count || 'no'} ${count > 1 ? 'recoveries' : 'recovery'}`,
    aloneIn && `no other ${dates(aloneIn)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

const TEXTS: { [Kind in PinKind]-?: (pin: PinOf<Kind>) => string } = {
  glitches: glitchText,
  noGlitchMjds: (mjd) => `No glitch in the gap at ${date(mjd)}`,
  noGlitchSpans: (span) => `No glitch ${dates(span)}`,
  turns: ({ mjd, turns }) =>
    `The gap at ${date(mjd)} has ${counted(Math.abs(turns), 'turn')} ${turns < 0 ? 'fewer' : 'more'} than the par file's spin gives it`,
  breakMjds: (mjd) => `Connection broken at ${date(mjd)}`,
  joinMjds: (mjd) => `Connection joined at ${date(mjd)}`,
  offsets: (pin) => ('group' in pin ? `JUMP for ${pin.group}` : `JUMP from ${date(pin.mjd)} on`),
  noOffsets: (pin) => ('group' in pin ? `No JUMP for ${pin.group}` : `No JUMP ${dates(pin)}`),
  noTerms: (term) => (term === 'wave' ? 'No wave' : 'No recovery at the start'),
  free: (name) => `${name} is fitted`,
  fix: (name) => `${name} is fixed`,
};

export function pinTexts(pins: Pins): (PinPlace & { text: string })[] {
  return (Object.keys(TEXTS) as PinKind[]).flatMap((kind) =>
    (pins[kind] ?? []).map((pin, index) => ({ kind, index, text: TEXTS[kind](pin as never) })),
  );
}
