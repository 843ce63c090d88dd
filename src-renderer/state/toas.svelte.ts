import { dmAt, type DmModel } from '#shared/dm/model';
import { lastAtOrBelow, tabulate } from '#shared/base/numbers';
import { counted } from '#shared/base/wording';
import type { Table } from '#shared/figures/figure';
import type { Residuals } from '#shared/figures/panels/points';
import type { Range } from '#shared/figures/style';
import { localTrend, polynomialTrend } from '#shared/figures/trends';
import { withMasks, withoutMasks } from '#shared/project/masks';
import type { Analysis } from './analysis.svelte';
import type { ProjectDocument } from './document.svelte';
import { BANDS, groupsOf } from './toa-groups';

export const RESIDUAL_KINDS = {
  refit: {
    label: 'Refit in view',
    title: 'Residuals, with F0, F1 and F2 fitted to the ToAs in view',
  },
  local: {
    label: 'Less local trend',
    title: 'Residuals from a parabola through the nearest observations',
  },
  connected: {
    label: 'Phase-connected',
    title: 'Residuals from one spin, with every pulse numbered',
  },
  par: { label: 'Par file', title: "Residuals from the par file's whole model" },
};
export type ResidualKind = keyof typeof RESIDUAL_KINDS;

/** The ToAs as the plots show them, in time order, and the masking of them. */
export class Toas {
  kind: ResidualKind = $state('refit');
  colourBy = $state(BANDS);
  /** Given to the next masks. */
  reason = $state('');

  readonly table = $derived.by(() => this.analysis.opened.table);
  /** The place in the table of each ToA in turn. */
  readonly order = $derived.by(() => {
    const { mjd } = this.table;
    return Int32Array.from(mjd.keys()).sort((a, b) => mjd[a] - mjd[b]);
  });
  readonly mjds = $derived(this.column((toa) => this.table.mjd[toa]));
  private readonly errorSeconds = $derived(this.column((toa) => this.table.errorUs[toa] * 1e-6));
  private readonly masked = $derived(this.column((toa) => Number(this.isLeftOut(toa))));
  private readonly groups = $derived(groupsOf(this.table, this.colourBy, this.order));
  private readonly parSeconds = $derived(this.column((toa) => this.table.residualSeconds[toa]));
  private readonly connectedSeconds = $derived.by(() => {
    const seconds = this.analysis.plan?.residualSeconds;
    return seconds && this.column((toa) => seconds[toa]);
  });
  private readonly weights = $derived(
    this.errorSeconds.map((error, i) =>
      this.masked[i] || Number.isNaN(this.connectedSeconds?.[i]) ? 0 : 1 / error ** 2,
    ),
  );
  private readonly localSeconds = $derived.by(() => {
    const { mjds, weights, connectedSeconds: seconds } = this;
    const { glitches = [], lostSpans = [] } = this.analysis.plan ?? {};
    const breakMjds = [
      ...glitches.map(({ before, after }) => (before + after) / 2),
      ...lostSpans.map(([from, to]) => (from + to) / 2),
    ];
    const trend = seconds && localTrend({ mjds, seconds, weights }, breakMjds);
    return trend && seconds.map((value, i) => value - trend[i]);
  });

  constructor(
    private readonly document: ProjectDocument,
    private readonly analysis: Analysis,
  ) {}

  isLeftOut(toa: number): boolean {
    return this.analysis.masked.has(toa) || this.table.excluded[toa] === 1;
  }

  /** Until the pulses are numbered, only the par file's residuals can be had. */
  residuals(kind: ResidualKind, viewMjd: Range): Residuals {
    const { mjds, errorSeconds, masked, groups, connectedSeconds } = this;
    const shown = connectedSeconds ? kind : 'par';
    const seconds =
      {
        par: () => null,
        connected: () => connectedSeconds,
        local: () => this.localSeconds,
        refit: () => connectedSeconds && this.refitted(connectedSeconds, viewMjd),
      }[shown]() ?? this.parSeconds;
    const { title } = RESIDUAL_KINDS[shown];
    return { title, mjds, seconds, errorSeconds, masked, groups, hasWildOnes: shown === 'local' };
  }

  /** The local residuals that a DM model leaves, before the solution makes up for it, and without waiting for the engine. */
  residualsWith(model: DmModel | undefined): Residuals {
    const residuals = this.residuals('local', [0, 0]);
    if (!this.analysis.plan) return residuals;
    const { dm: planned, bandSeconds } = this.analysis.plan;
    const { mjds, weights, table } = this;
    const dmOf = (of: DmModel | undefined, toa: number): number =>
      of ? dmAt(of, table.mjd[toa]) : table.dm[toa];
    const change = this.column(
      (toa) => bandSeconds[toa] + (dmOf(planned, toa) - dmOf(model, toa)) * table.secondsPerDm[toa],
    );
    const trend = localTrend({ mjds, seconds: change, weights }, []);
    return {
      ...residuals,
      seconds: change.map((seconds, i) => residuals.seconds[i] + seconds - trend[i]),
    };
  }

  tableOf({ mjds, seconds, errorSeconds }: Residuals): Table {
    return {
      columns: ['toa', 'mjd', 'freq_mhz', 'residual_s', 'error_s', 'masked', 'reason'],
      rows: Array.from(this.order, (toa, i) => [
        toa + 1,
        mjds[i],
        this.table.freqMhz[toa],
        Number.isNaN(seconds[i]) ? null : seconds[i],
        errorSeconds[i],
        this.masked[i],
        this.analysis.masked.get(toa)?.reason ?? null,
      ]),
    };
  }

  /** The first and last place in time order of the ToAs between two dates. */
  placesIn([from, to]: Range): Range {
    const before = lastAtOrBelow(this.mjds, from);
    return [this.mjds[before] === from ? before : before + 1, lastAtOrBelow(this.mjds, to)];
  }

  /** The ToAs that were averaged together with this one, and itself. */
  observedWith(toa: number): number[] {
    const sessionOf = this.analysis.plan?.sessionOf;
    if (sessionOf?.[toa] === undefined) return [];
    const session = sessionOf[toa];
    if (session < 0) return [toa];
    const first = sessionOf.indexOf(session);
    return tabulate(sessionOf.lastIndexOf(session) - first + 1, (i) => first + i).filter(
      (other) => sessionOf[other] === session,
    );
  }

  /** Masks these ToAs, or brings them back if every one is masked already. */
  toggleMasks(toas: readonly number[], reason = this.reason): void {
    const fresh = toas.filter((toa) => !this.isLeftOut(toa));
    const own = toas.filter((toa) => 'siteMjd' in (this.analysis.masked.get(toa) ?? {}));
    if (fresh.length > 0) this.mask(`Mask ${counted(fresh.length, 'ToA')}`, fresh, reason);
    else if (own.length > 0) {
      this.document.edit(`Unmask ${counted(own.length, 'ToA')}`, (project) =>
        withoutMasks(project, this.table, own),
      );
    }
  }

  mask(label: string, toas: readonly number[], reason: string): void {
    this.document.edit(label, (project) => withMasks(project, this.table, toas, reason.trim()));
  }

  private column(valueOf: (toa: number) => number): Float64Array {
    const { order } = this;
    const values = new Float64Array(order.length);
    for (let i = 0; i < order.length; i++) values[i] = valueOf(order[i]);
    return values;
  }

  private refitted(seconds: Float64Array, viewMjd: Range): Float64Array {
    const { mjds, weights } = this;
    const trend = polynomialTrend({ mjds, seconds, weights }, this.placesIn(viewMjd), 3);
    const left = new Float64Array(seconds.length);
    for (let i = 0; i < left.length; i++) left[i] = seconds[i] - trend(mjds[i]);
    return left;
  }
}
