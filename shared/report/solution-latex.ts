// The table of timing parameters that a paper gives, from the par file that is exported.
import { extent, sum } from '../base/numbers';
import { counted, grouped } from '../base/wording';
import type { SpinData } from '../figures/spin-data';
import type { SpinMarks } from '../figures/spin-figure';
import { readable } from '../figures/units';
import type { ParLine } from '../formats/par';
import { linesByName, valueOn } from '../formats/par-values';
import { isDecimal, type TextFile } from '../formats/text';
import { latexPulsarName, latexText } from './latex-text';
import { valueWithUncertainty } from './parameter-text';

type Row = [name: string, value: string];

/** In the order of the table, and the par file's units. Any other is given only if it was fitted, by its key. */
const NAMES: Record<string, string> = {
  RAJ: 'Right ascension (hh:mm:ss)',
  DECJ: 'Declination (dd:mm:ss)',
  ELONG: 'Ecliptic longitude (deg)',
  ELAT: 'Ecliptic latitude (deg)',
  PMRA: 'Proper motion in RA (mas\\,yr$^{-1}$)',
  PMDEC: 'Proper motion in Dec. (mas\\,yr$^{-1}$)',
  PMELONG: 'Proper motion in longitude (mas\\,yr$^{-1}$)',
  PMELAT: 'Proper motion in latitude (mas\\,yr$^{-1}$)',
  PX: 'Parallax (mas)',
  F0: 'Spin frequency, $f$ (Hz)',
  F1: '$\\dot f$ (Hz\\,s$^{-1}$)',
  F2: '$\\ddot f$ (Hz\\,s$^{-2}$)',
  F3: '$f^{(3)}$ (Hz\\,s$^{-3}$)',
  DM: 'DM (pc\\,cm$^{-3}$)',
  DM1: 'd(DM)/d$t$ (pc\\,cm$^{-3}$\\,yr$^{-1}$)',
  PB: 'Orbital period (d)',
  A1: 'Projected semi-major axis (lt-s)',
  ECC: 'Eccentricity',
  OM: 'Longitude of periastron (deg)',
  T0: 'Epoch of periastron (MJD)',
  TASC: 'Epoch of ascending node (MJD)',
  EPS1: '$e \\sin \\omega$',
  EPS2: '$e \\cos \\omega$',
  PEPOCH: 'Epoch of spin (MJD)',
  POSEPOCH: 'Epoch of position (MJD)',
};

const NOISE: Record<string, string> = {
  TNREDAMP: 'Red noise, $\\log_{10} (A/\\mathrm{yr}^{3/2})$',
  TNREDGAM: 'Red noise, spectral index',
};

const ASSUMPTIONS: Record<string, string> = {
  EPHEM: 'Solar-system ephemeris',
  CLK: 'Clock standard',
  UNITS: 'Time units',
  BINARY: 'Binary model',
};

/** More digits than this are the dust of a long double. */
const HELD_DIGITS = 15;

function latexValue(line: ParLine): string {
  const { value, free, uncertainty } = valueOn(line);
  const isNumber = isDecimal(value);
  if (!isNumber && !/^[+-]?[\d:.]+$/.test(value)) return latexText(value);
  const held = isNumber
    ? String(Number(Number(value.replace(/d/i, 'e')).toPrecision(HELD_DIGITS)))
    : value;
  const text =
    free && uncertainty ? valueWithUncertainty({ value, free, uncertainty, unit: '' }) : held;
  return `$${text.replaceAll(':', '{:}').replace(/e\+?(-?\d+)$/, ' \\times 10^{$1}')}$`;
}

/** A JUMP's number alone does not say which ToAs it is for. */
function otherName(name: string, { key, words }: ParLine): string {
  if (key !== 'JUMP') return latexText(name);
  if (!/^(MJD|FREQ)$/i.test(words[0])) {
    return `Offset, ${latexText(words.slice(0, 2).join(' '))} (s)`;
  }
  const [from, to] = words.slice(1, 3).map((word) => readable(Number(word), 6));
  if (/^FREQ$/i.test(words[0])) return `Offset, ${from}--${to}\\,MHz (s)`;
  return `Offset, ${Number(to) >= 99999 ? `from MJD ${from}` : `MJD ${from}--${to}`} (s)`;
}

function dataRows(spin: SpinData, { glitches = [] }: SpinMarks): Row[] {
  const weights = spin.errorSeconds.map((error, i) => (spin.outliers[i] ? 0 : error ** -2));
  const rmsUs = (seconds: number[]): string =>
    readable(1e6 * Math.sqrt(sum(seconds.map((s, i) => s * s * weights[i])) / sum(weights)));
  const doubted = glitches.filter(({ isDoubted }) => isDoubted).length;
  const [first, last] = extent(spin.mjds);
  return [
    ['Span (MJD)', `${first.toFixed(1)}--${last.toFixed(1)}`],
    ['Observations', grouped(weights.filter(Boolean).length)],
    ['Glitches', `${spin.glitches.length}${doubted > 0 ? ` (${doubted} in doubt)` : ''}`],
    ['Weighted rms residual ($\\mu$s)', rmsUs(spin.residualSeconds)],
    ['\\quad less the timing noise ($\\mu$s)', rmsUs(spin.whitenedSeconds)],
  ];
}

/** A table of one column's width that needs no package. */
export function solutionLatex(
  pulsarName: string,
  par: TextFile,
  spin: SpinData,
  marks: SpinMarks,
): string {
  const lines = linesByName(par);
  const isFree = (line: ParLine): boolean => valueOn(line).free;
  const rowsOf = (
    names: Record<string, string>,
    keeps: (line: ParLine) => boolean = () => true,
  ): Row[] =>
    Object.entries(names).flatMap(([key, name]): Row[] => {
      const line = lines.get(key);
      return line && keeps(line) ? [[name, latexValue(line)]] : [];
    });
  // Glitches have their own table, and the rest of these come by the dozen.
  const others = [...lines]
    .filter(([name]) => !(name in NAMES) && !/^(GL|DMX|WAV|IFUNC|T2|TN)/.test(name))
    .filter(([, line]) => isFree(line) && valueOn(line).uncertainty !== null)
    .map(([name, line]): Row => [otherName(name, line), latexValue(line)]);
  const parts: [heading: string, rows: Row[]][] = [
    ['Data', dataRows(spin, marks)],
    ['Fitted', [...rowsOf(NAMES, isFree), ...others, ...rowsOf(NOISE)]],
    ['Held', rowsOf(NAMES, (line) => !isFree(line) && Number(valueOn(line).value) !== 0)],
    ['Assumed', rowsOf(ASSUMPTIONS)],
  ];
  const breaks = spin.breaks.length + (marks.breaks?.length ?? 0);
  const lost = breaks > 0 ? ` Phase connection is lost over ${counted(breaks, 'span')}.` : '';
  const steps = spin.glitches.length > 0 ? " The glitches' terms add to this spin." : '';
  return [
    '\\begin{table}',
    '\\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}',
    '\\renewcommand{\\arraystretch}{1.15}',
    `\\caption{Timing solution for ${latexPulsarName(pulsarName)}. Parentheses give the $1\\sigma$ uncertainty in the last digits, with the timing noise allowed for.${steps}${lost}}`,
    '\\smallskip',
    '\\begin{tabular}{@{}lr@{}}',
    ...parts
      .filter(([, rows]) => rows.length > 0)
      .flatMap(([heading, rows]) => [
        '\\hline',
        `\\multicolumn{2}{@{}l}{\\textit{${heading}}} \\\\`,
        // After a line's end, TeX would take a name that begins with [ or * for an option.
        ...rows.map(([name, value]) => `${/^[[*]/.test(name) ? '{}' : ''}${name} & ${value} \\\\`),
      ]),
    '\\hline',
    '\\end{tabular}',
    '\\end{table}\n',
  ].join('\n');
}
