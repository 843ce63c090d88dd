// What the user has fixed in the timing solution, and the edits that give new pins. Dates are barycentric MJDs.
import type { ParLine } from '../formats/par';
import { linesByName } from '../formats/par-values';
import type { TextFile } from '../formats/text';
import { withFlagsOver, type FitFlags } from '../timing/fit-flags';

export interface Span {
  fromMjd: number;
  toMjd: number;
}

/** A glitch at just this epoch. */
export interface GlitchPin {
  mjd: number;
  /** The date then only names its gap, and the epoch is measured. */
  isEpochFree?: boolean;
  /** It has just these recoveries. */
  tausDays?: number[];
  /** Or else this many, with their decay times fitted. */
  recoveryCount?: number;
  /** Its Δf lies here, which picks one alias or one count of the turns beside it. */
  deltaFRangeHz?: [low: number, high: number];
  /** No other glitch lies here, unless that is pinned too. */
  aloneIn?: Span;
}

/** The gap that holds the date has this many whole turns more than the par file's spin gives it. */
export interface TurnsPin {
  mjd: number;
  turns: number;
  /** The two observations that it was counted between. Without either, the count means nothing. */
  between?: Span;
  /** No glitch or JUMP lies in the gap, where it would take the turns up. */
  isPlain?: boolean;
}

/** A JUMP of one backend and band, or of all ToAs from a date on. */
export type OffsetPin = { group: string } | { mjd: number };

export const OPTIONAL_TERMS = ['wave', 'early-recovery'] as const;
export type OptionalTerm = (typeof OPTIONAL_TERMS)[number];

/** The automatic search works round these. A date stands for the gap that holds it. */
export interface Pins extends FitFlags {
  glitches?: GlitchPin[];
  /** No glitch lies in these gaps, or between these dates, unless it is pinned. */
  noGlitchMjds?: number[];
  noGlitchSpans?: Span[];
  /** Phase connection is broken in these gaps, or holds across them. */
  breakMjds?: number[];
  joinMjds?: number[];
  turns?: TurnsPin[];
  offsets?: OffsetPin[];
  noOffsets?: ({ group: string } | Span)[];
  noTerms?: OptionalTerm[];
}

export type PinKind = keyof Pins;
export type PinOf<Kind extends PinKind> = Required<Pins>[Kind][number];

/** One pin, by its place in its list. */
export interface PinPlace {
  kind: PinKind;
  index: number;
}

export const isWithin = ({ fromMjd, toMjd }: Span, mjd: number): boolean =>
  mjd > fromMjd && mjd < toMjd;

export const middleMjd = ({ fromMjd, toMjd }: Span): number => (fromMjd + toMjd) / 2;

const spanning = (...spans: Span[]): Span => ({
  fromMjd: Math.min(...spans.map(({ fromMjd }) => fromMjd)),
  toMjd: Math.max(...spans.map(({ toMjd }) => toMjd)),
});

/** An empty list is left out, so that taking a pin away gives the old hash again. */
function without<Kind extends PinKind>(
  pins: Pins,
  kind: Kind,
  isDropped: (pin: PinOf<Kind>, index: number) => boolean,
): Pins {
  const { [kind]: old = [], ...others } = pins;
  const kept = (old as PinOf<Kind>[]).filter((pin, index) => !isDropped(pin, index));
  return kept.length > 0 ? { ...others, [kind]: kept } : others;
}

const adding = <Kind extends PinKind>(pins: Pins, kind: Kind, pin: PinOf<Kind>): Pins => ({
  ...pins,
  [kind]: [...(pins[kind] ?? []), pin],
});

export const unpinned = (pins: Pins, { kind, index }: PinPlace): Pins =>
  without(pins, kind, (_, other) => other === index);

const DATED = {
  glitches: ({ mjd }: GlitchPin) => mjd,
  noGlitchMjds: (mjd: number) => mjd,
  breakMjds: (mjd: number) => mjd,
  joinMjds: (mjd: number) => mjd,
  turns: ({ mjd }: TurnsPin) => mjd,
  offsets: (pin: OffsetPin) => ('mjd' in pin ? pin.mjd : NaN),
};

/** A gap holds one thing, so a new pin takes the place of those that it contradicts. */
function cleared(pins: Pins, span: Span, ...kinds: (keyof typeof DATED)[]): Pins {
  return kinds.reduce(
    (left, kind) => without(left, kind, (pin) => isWithin(span, DATED[kind](pin as never))),
    pins,
  );
}

export const glitchPinIn = (pins: Pins, gap: Span): GlitchPin | undefined =>
  pins.glitches?.find(({ mjd }) => isWithin(gap, mjd));

/** With a glitch in a gap. What was pinned of one there holds, but for the change. */
export function pinGlitch(pins: Pins, gap: Span, change: Partial<GlitchPin> = {}): Pins {
  const old = glitchPinIn(pins, gap) ?? { mjd: middleMjd(gap), isEpochFree: true };
  const fields = Object.entries({ ...old, ...change }).filter(([, value]) => value !== undefined);
  const rest = cleared(pins, gap, 'glitches', 'noGlitchMjds', 'breakMjds', 'turns', 'offsets');
  return adding(rest, 'glitches', Object.fromEntries(fields) as unknown as GlitchPin);
}

/** With the glitch of one gap in another, or in the same. With no epoch given, that is still measured. */
export function pinGlitchMoved(pins: Pins, from: Span, to: Span, epochMjd?: number): Pins {
  const old = glitchPinIn(pins, from);
  const place = {
    mjd: epochMjd ?? middleMjd(to),
    isEpochFree: epochMjd === undefined || undefined,
  };
  if (isWithin(from, place.mjd)) return pinGlitch(pins, from, place);
  // The turns on its way are counted afresh, and its size with them.
  const way = spanning(from, to);
  const aloneIn = spanning(way, old?.aloneIn ?? way);
  const rest = cleared(cleared(pins, from, 'glitches'), way, 'turns');
  return pinGlitch(rest, to, { ...old, ...place, aloneIn, deltaFRangeHz: undefined });
}

/** With one of a glitch's rival sizes. Each later gap then has other turns, so those pins go. */
export function pinSize(pins: Pins, gap: Span, deltaFHz: number, othersHz: number[]): Pins {
  const reachHz = Math.min(...othersHz.map((otherHz) => Math.abs(otherHz - deltaFHz))) / 2;
  return pinGlitch(cleared(pins, { ...gap, toMjd: Infinity }, 'turns'), gap, {
    deltaFRangeHz: [deltaFHz - reachHz, deltaFHz + reachHz],
  });
}

/** Barring its gap alone would only move a glitch next door, so `near` is barred. */
export const pinNoGlitch = (pins: Pins, gap: Span, near: Span): Pins =>
  adding(cleared(pins, gap, 'glitches'), 'noGlitchSpans', near);

export const pinBreak = (pins: Pins, gap: Span): Pins =>
  adding(
    cleared(pins, gap, 'glitches', 'breakMjds', 'joinMjds', 'turns', 'offsets'),
    'breakMjds',
    middleMjd(gap),
  );

export const pinJoin = (pins: Pins, gap: Span): Pins =>
  adding(cleared(pins, gap, 'breakMjds', 'joinMjds'), 'joinMjds', middleMjd(gap));

/** With turns added to a gap that has `turns`. Its pin goes before that, as the fit may lag the last edit. */
export function pinTurns(pins: Pins, gap: Span, turns: number, added: number): Pins {
  const old = pins.turns?.find(({ mjd }) => isWithin(gap, mjd));
  return adding(cleared(pins, gap, 'turns', 'breakMjds'), 'turns', {
    mjd: middleMjd(gap),
    turns: (old?.turns ?? turns) + added,
    between: { fromMjd: gap.fromMjd, toMjd: gap.toMjd },
    isPlain: true,
  });
}

const isFor = (pin: object, group: string): boolean => 'group' in pin && pin.group === group;

const withoutGroup = (pins: Pins, group: string): Pins =>
  without(
    without(pins, 'offsets', (pin) => isFor(pin, group)),
    'noOffsets',
    (pin) => isFor(pin, group),
  );

/** With a JUMP of a group, or from a gap on. */
export function pinOffset(pins: Pins, of: { group: string } | Span): Pins {
  return 'group' in of
    ? adding(withoutGroup(pins, of.group), 'offsets', { group: of.group })
    : adding(cleared(pins, of, 'glitches', 'breakMjds', 'turns', 'offsets'), 'offsets', {
        mjd: middleMjd(of),
      });
}

export function pinNoOffset(pins: Pins, of: { group: string } | { gap: Span; near: Span }): Pins {
  return 'group' in of
    ? adding(withoutGroup(pins, of.group), 'noOffsets', { group: of.group })
    : adding(cleared(pins, of.gap, 'offsets'), 'noOffsets', of.near);
}

export const pinNoTerm = (pins: Pins, term: OptionalTerm): Pins =>
  adding(
    without(pins, 'noTerms', (other) => other === term),
    'noTerms',
    term,
  );

export function pinFreedom(pins: Pins, names: string[], isFree: boolean): Pins {
  const flagged = withFlagsOver(pins, isFree ? { free: names } : { fix: names });
  return without(flagged, isFree ? 'fix' : 'free', () => false);
}

/** A pin on a parameter that a new par file lacks would stop every fit. JUMPs are named by their order. */
export function pinsForPar(pins: Pins, oldPar: TextFile, newPar: TextFile): Pins {
  const [old, lines] = [oldPar, newPar].map(linesByName);
  const selectionOf = (line?: ParLine): string | undefined =>
    line && (line.key === 'JUMP' ? line.words.slice(0, 2).join() : '');
  const isGone = (name: string): boolean =>
    old.has(name) && selectionOf(old.get(name)) !== selectionOf(lines.get(name));
  return without(without(pins, 'free', isGone), 'fix', isGone);
}
