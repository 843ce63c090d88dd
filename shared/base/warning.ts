// Warnings travel as text, which is what the JSON and the library give. This reads one as a typed value.

/** A `note` cannot matter at these ToAs' precision. One that is `serious` can change which glitches are found. */
export type Severity = 'note' | 'caution' | 'serious';

export interface Warning {
  code: WarningCode;
  severity: Severity;
  text: string;
  /** What to do about it. The text may say so too. Null if there is nothing to do, or the text alone says. */
  remedy: string | null;
}

/** Whatever raises a warning knows the size of its effect, and ends it with this if that is lost in the errors. */
export const CANNOT_MATTER = "At these ToAs' precision it cannot matter.";

const GET_FILES = 'Download the clock files, or name their folder.';

/** Words that only one kind has, with its severity and remedy. */
export const KINDS = {
  'missing-clock': ['a step in it can pass for a glitch', 'serious', GET_FILES],
  'gps-clock': ['That step is under 1 µs', 'caution', GET_FILES],
  'clock-standard': ['TT(TAI) is used instead', 'caution', GET_FILES],
  'short-clock': ['its nearest value is used', 'caution', GET_FILES],
  ephemeris: ['EPHEM asks for', 'caution', 'Download that ephemeris, or name its file.'],
  'project-ephemeris': ['was made with the ephemeris', 'serious', "Name that ephemeris's file."],
  unmodelled: [
    'not modelled and left out',
    'caution',
    'If the residuals show it, take its effect out of the ToAs with another program.',
  ],
  'lost-connection': ['Phase connection is lost from', 'caution', 'Add ToAs from that span.'],
  unconnected: [
    'No ToAs are phase-connected',
    'serious',
    "Check the par file's position, DM and spin, and the clock files.",
  ],
  unfinished: [
    'stopped while it was still improving',
    'serious',
    'Search a shorter range of dates, or start from a better par file.',
  ],
  unlisted: [
    'that these sections and grids do not show',
    'caution',
    'Add a section over that date, or widen its grid.',
  ],
  'grid-edge': ["The posterior touches the grid's", 'caution', 'Widen that range.'],
  'coarse-grid': ['large to count turns', 'caution', 'Use smaller steps.'],
  'large-sigma': ['wanders by a turn in a typical gap', 'caution', 'Use a smaller σ.'],
  misfit: [
    'The best path misses the phase',
    'caution',
    'Look at the residuals there, and mask a bad ToA or widen the grid.',
  ],
} as const satisfies Record<string, readonly [words: string, Severity, remedy: string]>;

export type WarningCode = keyof typeof KINDS | 'other';

export function warningOf(text: string): Warning {
  const codes = Object.keys(KINDS) as (keyof typeof KINDS)[];
  const code = codes.find((one) => text.includes(KINDS[one][0]));
  const [, severity, remedy] = code ? KINDS[code] : (['', 'caution', null] as const);
  return {
    code: code ?? 'other',
    severity: text.endsWith(CANNOT_MATTER) ? 'note' : severity,
    text,
    remedy,
  };
}

const ORDER: Severity[] = ['serious', 'caution', 'note'];

/** The gravest first, and otherwise in their own order. */
export function typedWarnings(texts: readonly string[]): Warning[] {
  return texts.map(warningOf).sort((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity));
}

/** The kinds whose own text says what to do. */
const SELF_EXPLAINED: WarningCode[] = [
  'missing-clock',
  'gps-clock',
  'clock-standard',
  'short-clock',
  'ephemeris',
  'project-ephemeris',
];

/** For a reader: the text, and the remedy if that adds to it. */
export function withRemedy({ code, text, remedy }: Warning): string {
  const adds = remedy && !SELF_EXPLAINED.includes(code) && !text.includes(remedy);
  return adds ? `${text} ${remedy}` : text;
}
