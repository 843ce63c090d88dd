import { extent, lastAtOrBelow, tabulate } from '../../base/numbers';
import { WALKS } from '../../hmm/model';
import { gapSeconds, seriesOf } from '../../solution/observation';
import type { Spin } from '../../timing/spin';
import { isFollowed } from '../set-up';
import { tidy } from './auto-grid';
import { resolutionHz, samplingOf } from './resolution';
import type { Run } from './runs';
import { isAmong, scaledObservations } from './section-plan';

// One grid cannot both span a large glitch and resolve a small one. So a large glitch gets a coarse
// section across it, and a fine section runs through it on a grid that follows the solution.

/** Sessions of a run, from `first` up to `end`, and why they are a section. */
export interface Cut {
  first: number;
  end: number;
  reason: string | null;
  followAboveHz?: number;
}

/** A step of this many resolutions is too large for a fine grid. */
const LARGE_RESOLUTIONS = 500;
const TOAS_BEFORE = 60;
/** Enough to follow a recovery. */
const TOAS_AFTER = 130;
/** Fewer ToAs than this are left to the section across the glitch. */
const LEAST_FINE_TOAS = 12;
const LEAST_SIDE_TOAS = 5;
/** The spin wanders further over more gaps, so long stretches are cut too. */
const MOST_TOAS = 400;
const OVERLAP_TOAS = 50;
/** No grid suits both a gap this many times the mean and the gaps around it. */
const LONG_GAPS = 60;

function overlapping(first: number, end: number, reason: string | null): Cut[] {
  const count = Math.ceil((end - first - OVERLAP_TOAS) / (MOST_TOAS - OVERLAP_TOAS));
  if (count <= 1) return [{ first, end, reason }];
  const stride = (end - first - OVERLAP_TOAS) / count;
  return tabulate(count, (i) => ({
    first: first + Math.round(i * stride),
    end: first + Math.round((i + 1) * stride) + OVERLAP_TOAS,
    reason: `A stretch of ${end - first} ToAs is cut in ${count}, overlapping by ${OVERLAP_TOAS} so that no glitch hides at an edge.`,
  }));
}

/** The stretches between some pauses. One that leaves nothing out is not worth a stretch of a few ToAs. */
function stretchesOf(count: number, pauses: { end: number; first: number }[]): number[][] {
  const stretches = [[0, count]];
  for (const { end, first } of pauses) {
    const last = stretches[stretches.length - 1];
    if (first === end && Math.min(end - last[0], count - end) < LEAST_FINE_TOAS) continue;
    last[1] = end;
    stretches.push([Math.max(first, last[0]), count]);
  }
  return stretches;
}

export function cutsOf(spin: Spin, { sessions, expected, walks }: Run, skipDays = 0): Cut[] {
  const { observations } = scaledObservations(sessions);
  const series = seriesOf({ spin }, observations);
  const { days } = series;
  const sampling = samplingOf(series);
  const isLong = (gap: number): boolean =>
    gapSeconds(series, gap) > LONG_GAPS * sampling.gapSeconds;
  const afterLongGaps = [...days.keys()].filter((i) => i > 0 && isLong(i - 1));
  const mostHz = tidy(
    LARGE_RESOLUTIONS *
      Math.max(...WALKS.map((walk) => resolutionHz(sampling, { walk, sigma: walks[walk] }))),
  );
  const large = expected
    .filter(({ glitchMjd }) => isAmong(observations, glitchMjd))
    .map(({ glitchMjd, deltaFHz }) => ({ after: lastAtOrBelow(days, glitchMjd) + 1, deltaFHz }))
    // A search looks one way, so an anti-glitch has a section of its own too.
    .filter(
      ({ after, deltaFHz }) =>
        isFollowed({ followAboveHz: mostHz }, deltaFHz) || afterLongGaps.includes(after),
    );
  const edges = [0, ...large.map(({ after }) => after), days.length];

  const across = large.map(({ after, deltaFHz }, n): Cut => {
    const [first, end] = extent([
      Math.min(Math.max(edges[n], after - TOAS_BEFORE), after - LEAST_SIDE_TOAS),
      Math.max(Math.min(edges[n + 2], after + TOAS_AFTER), after + LEAST_SIDE_TOAS),
    ]);
    const what =
      deltaFHz < 0
        ? 'an anti-glitch, with the jump mirrored'
        : 'a large glitch, on a grid wide enough for it';
    const reason = `This section spans ${what}. The timing solution has it after MJD ${observations[after - 1].mjd.toFixed(1)}.`;
    return { first: Math.max(0, first), end: Math.min(days.length, end), reason };
  });
  const pauses = [
    ...afterLongGaps.map((first) => ({ end: first, first })),
    ...(skipDays > 0 ? large : []).map(({ after }) => ({
      end: after,
      first: lastAtOrBelow(days, days[after - 1] + skipDays) + 1,
    })),
  ].sort((a, b) => a.end - b.end);
  const fine = stretchesOf(days.length, pauses).flatMap(([first, end]) => {
    const isWhole = end - first === days.length;
    const reason = isWhole
      ? null
      : 'This section stops short of a long gap, or of the days that are left out after a large glitch.';
    if (end - first < LEAST_FINE_TOAS && large.length > 0) return [];
    return overlapping(first, end, reason).map((cut) =>
      large.some(({ after }) => after > cut.first && after < cut.end)
        ? { ...cut, followAboveHz: mostHz }
        : cut,
    );
  });
  return [...fine, ...across].sort((a, b) => a.first - b.first || b.end - a.end);
}
