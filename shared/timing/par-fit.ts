// A plain fit of a par file's parameters, with its own pulse numbers and noise, as tempo2 makes it.
import { InputError, keepInputError, located } from '../base/input-error';
import { extent, sum, tabulate } from '../base/numbers';
import { counted } from '../base/wording';
import { filled } from '../fit/arrays';
import type { Gls } from '../fit/gls';
import { harmonicVariance, sinusoids } from '../fit/power-law';
import { trimmed, type Column } from '../fit/problem';
import { whiteFit } from '../fit/white';
import { numberOn, ParFile, parKey } from '../formats/par';
import { linesByName, valueOn, withChanges, withValues } from '../formats/par-values';
import type { TextFile } from '../formats/text';
import { DAY_SECONDS, toDays } from '../time/mjd';
import { flaggedParameters, heldWarning, type FitFlags } from './fit-flags';
import type { Parameter } from './parameter';
import type { Pulsar } from './pulsar';
import { Retiming } from './retime';
import type { Toa } from './toa';

export interface ParFit {
  /** With the new values, their flags and their formal uncertainties. */
  par: TextFile;
  toaCount: number;
  /** With red noise, that of the whitened residuals and of the sinusoids' amplitudes. */
  chi2: number;
  degreesOfFreedom: number;
  /** With any red noise still in. */
  weightedRmsUs: number;
  warnings: string[];
}

export interface ToaChoice {
  /** Barycentric. */
  rangeMjd?: readonly number[];
  masked?: readonly number[];
}

/** What a par file records of its last fit. */
export const STALE_KEYS = /^(TRES|CHI2R?|NTOA)$/;

const MAX_STEPS = 40;
const MAX_HALVINGS = 12;
/** A step that takes less than this off χ² moves no parameter by over a hundredth of its error. */
const SETTLED_CHI2 = 1e-4;
/** Rounding moves χ² by about this share of it. */
const CHI2_PRECISION = 1e-7;
/** A parameter that can move the residuals by this many turns with no loss of fit is not determined. */
const MOST_TURNS = 1e3;
/** Phases drawn at random have an rms of 0.29 turn. */
const WRAPPED_TURNS = 0.15;
/** tempo2's own, where TNRedC is left out. */
const DEFAULT_HARMONICS = 100;
const MAX_HARMONICS = 500;
const UNFITTED_NOISE = /^((TN)?S?ECORR|TN(DM|CHROM)AMP|TNREDFLOW|TNREDCORNER)$/;

function redNoiseColumns({ par, model }: Retiming, seconds: Float64Array): Column[] {
  const { redNoise } = model;
  const [first, last] = extent(seconds);
  if (!redNoise || last === first) return [];
  const line = new ParFile(par).line('TNREDC');
  const count = line ? numberOn(line) : DEFAULT_HARMONICS;
  if (!(count >= 0 && count <= MAX_HARMONICS)) {
    throw new InputError(`TNRedC must be from 0 to ${MAX_HARMONICS}`, line?.place);
  }
  return tabulate(Math.floor(count), (k) => {
    const sd = Math.sqrt(harmonicVariance(redNoise, k + 1, last - first));
    return sinusoids(seconds, (k + 1) / (last - first), sd);
  }).flat();
}

/** The places of the ToAs to fit. As in tempo2, START and FINISH count where they are flagged. */
function chosenToas({ toas, files }: Pulsar, { rangeMjd, masked }: ToaChoice): number[] {
  const [fromMjd, toMjd] = rangeMjd ?? [-Infinity, Infinity];
  const isMasked = new Set(masked);
  const lines = linesByName(files.par);
  const [start = -Infinity, finish = Infinity] = ['START', 'FINISH'].map((key) => {
    const line = lines.get(key);
    return line && valueOn(line).free ? numberOn(line) : undefined;
  });
  return tabulate(toas.length, (i) => i).filter((i) => {
    const [site, bat] = [toDays(toas[i].mjd), toDays(toas[i].bat)];
    return (
      !toas[i].excluded &&
      !isMasked.has(i) &&
      site >= start &&
      site <= finish &&
      bat >= fromMjd &&
      bat <= toMjd
    );
  });
}

/** The flagged terms of glitches that have no ToA on one side. */
function outsideGlitchTerms(
  file: TextFile,
  free: readonly string[],
  flags: FitFlags,
  [firstMjd, lastMjd]: readonly number[],
): string[] {
  const par = new ParFile(file);
  return free.filter((name) => {
    const mjd = /^GL/.test(name) ? par.number(name.replace(/^[^_]+/, 'GLEP')) : undefined;
    const isAsked = flags.free?.some((written) => parKey(written) === name);
    return mjd !== undefined && (mjd < firstMjd || mjd > lastMjd) && !isAsked;
  });
}

/** The fit's equations about one par file. */
class Linearised {
  readonly residuals: Float64Array;
  /** With only the offset and the red noise free. */
  readonly chi2: number;
  private readonly toas: Toa[];

  constructor(
    private readonly pulsar: Pulsar,
    readonly timing: Retiming,
    private readonly chosen: readonly number[],
    private readonly always: { errorSeconds: Float64Array; columns: Column[] },
  ) {
    this.toas = chosen.map((i) => timing.toa(i, pulsar.toas[i].pulseNumber));
    this.residuals = filled(chosen.length, (k) => this.toas[k].residualSeconds);
    this.chi2 = this.solve([]).chi2;
  }

  /** Its columns are the offset, these parameters, and then the sinusoids. */
  solve(names: readonly string[]): Gls {
    const { chosen, toas, pulsar, always } = this;
    const declared = names.length > 0 ? this.timing.parameters() : [];
    const own = names.map((name) => {
      const parameter = declared.find((one) => one.name === name);
      const derivative = (k: number): number =>
        parameter?.derivative(toas[k], pulsar.geometries.get(chosen[k])) ?? 0;
      return trimmed(filled(chosen.length, (k) => -derivative(k)));
    });
    const [offset, ...red] = always.columns;
    const columns = [offset, ...own, ...red];
    return whiteFit(this.residuals, always.errorSeconds, columns);
  }
}

/**
 * The first parameter that the data cannot fix, given those before it: one that is lost in rounding,
 * or so loose that the model's derivatives would not hold over its error.
 */
function firstLoose(gls: Gls, parameters: readonly Parameter[], f0Hz: number): number {
  return parameters.findIndex(({ name, linearRange = Infinity }, j) => {
    const sd = 1 / gls.factor.rows[j + 1][j + 1];
    const [low, high] = extent(gls.problem.columns[j + 1].values);
    // The spin and the steps of glitches are exactly linear, however far they are carried.
    const turns = /^(F\d|GL[PF])/.test(name) ? 0 : sd * Math.max(high, -low) * f0Hz;
    return sd === 0 || turns > MOST_TURNS || sd > 10 * linearRange;
  });
}

export function fitPar(pulsar: Pulsar, flags: FitFlags = {}, choice: ToaChoice = {}): ParFit {
  const { par: start, free, warnings } = flaggedParameters(pulsar, flags);
  const chosen = chosenToas(pulsar, choice);
  if (chosen.length === 0) {
    throw new InputError('no ToAs are left to fit', { file: pulsar.files.tim.name });
  }
  const timing = new Retiming(pulsar, start);
  const f0Hz = timing.model.spin.series[0][0];
  const day = (k: number): number => toDays(pulsar.toas[chosen[k]].bat);
  const seconds = filled(chosen.length, (k) => (day(k) - day(0)) * DAY_SECONDS);
  const always = {
    errorSeconds: filled(chosen.length, (k) => pulsar.toas[chosen[k]].errorUs * 1e-6),
    columns: [
      { first: 0, values: filled(chosen.length, () => 1) },
      ...redNoiseColumns(timing, seconds),
    ],
  };

  let at = new Linearised(pulsar, timing, chosen, always);
  const parameters = timing.parameters();
  const outside = outsideGlitchTerms(start, free, flags, extent(chosen.map((_, k) => day(k))));
  if (outside.length > 0) {
    const cause = 'their glitch is outside the ToAs. Name one with --free to fit it all the same';
    warnings.push(`As in tempo2, these terms are held: ${outside.join(', ')}, since ${cause}.`);
  }
  let fitted = parameters.filter(({ name }) => free.includes(name) && !outside.includes(name));
  const names = (): string[] => fitted.map(({ name }) => name);
  let gls = at.solve(names());
  for (let loose; (loose = firstLoose(gls, fitted, f0Hz)) >= 0; gls = at.solve(names())) {
    const partners = gls
      .partnersOf(loose + 1)
      .map((j) => fitted[j - 1]?.name ?? 'the phase offset');
    warnings.push(heldWarning([fitted[loose].name], partners));
    fitted = fitted.toSpliced(loose, 1);
  }

  /** Gauss–Newton's step, shortened until it leaves a possible model that fits no worse. */
  const stepped = (): Linearised | null => {
    for (let halvings = 0; halvings <= MAX_HALVINGS; halvings++) {
      const changes = names().map(
        (name, j) => [name, gls.coefficients[j + 1] / 2 ** halvings] as const,
      );
      try {
        const par = withChanges(at.timing.par, new Map(changes));
        const next = new Linearised(pulsar, new Retiming(pulsar, par), chosen, always);
        if (next.chi2 < at.chi2) return next;
      } catch (error) {
        keepInputError(error);
      }
    }
    return null;
  };
  for (let step = 0; step < MAX_STEPS && at.chi2 - gls.chi2 > SETTLED_CHI2; step++) {
    const next = stepped();
    if (!next) break;
    at = next;
    gls = at.solve(names());
  }
  if (at.chi2 - gls.chi2 > 1 + CHI2_PRECISION * at.chi2) {
    const cause = 'The fit did not converge: a parameter may be at the edge of its range';
    warnings.push(
      `${cause}, or the ToAs may not be phase-connected. The values are the best that it reached.`,
    );
  }

  const lines = linesByName(at.timing.par);
  const values = [...lines].flatMap(([name, line]) => {
    const j = names().indexOf(name);
    const value = { ...valueOn(line), free: j >= 0 };
    if (j >= 0) return [[name, { ...value, uncertainty: gls.sd(j + 1) || null }] as const];
    return valueOn(line).free && parameters.some((one) => one.name === name)
      ? [[name, value] as const]
      : [];
  });
  const weights = always.errorSeconds.map((error) => error ** -2);
  const mean = (of: Float64Array): number =>
    sum(of.map((value, k) => value * weights[k])) / sum(weights);
  const middle = mean(at.residuals);
  const rmsSeconds = Math.sqrt(mean(at.residuals.map((value) => (value - middle) ** 2)));
  const noise = [...lines.values()].find(({ key }) => UNFITTED_NOISE.test(key));
  if (noise) {
    warnings.push(
      located(
        noise.place,
        `${noise.key} is left out of the fit, so its uncertainties may be too small.`,
      ),
    );
  }
  if (fitted.length === 0) {
    warnings.push('No parameter is free: flag some in the par file, or use --free.');
  }
  if (!timing.model.trustsPulseNumbers && rmsSeconds * f0Hz > WRAPPED_TURNS) {
    const cause = `The residuals' rms is ${(rmsSeconds * f0Hz).toFixed(2)} turn over ${counted(chosen.length, 'ToA')}`;
    warnings.push(
      `${cause}, so the par file may not keep phase connection. A search numbers the pulses.`,
    );
  }
  return {
    par: withValues(at.timing.par, new Map(values)),
    toaCount: chosen.length,
    chi2: at.chi2,
    degreesOfFreedom: chosen.length - fitted.length - 1,
    weightedRmsUs: 1e6 * rmsSeconds,
    warnings,
  };
}
