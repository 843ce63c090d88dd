// What a search finds besides candidates, as JSON, as tables, and in words.

import { missedGlitches } from '../analysis/listed';
import type { Plan } from '../analysis/plan';
import type { Candidate } from '../detect/candidate';
import type { Table } from '../figures/figure';
import { formatSize } from '../figures/intervals';
import { formatLnK } from '../figures/units';
import { calendarDate } from '../time/mjd';
import { listedJson } from './completeness-json';
import { describeMissed } from './completeness-text';
import type * as Json from './json';

/** Each list is in time order. */
export type Noticed = Pick<Json.SearchResult, 'notices' | 'marginal' | 'catalogueMissed'>;

/** Listed glitches count as missed only once the search has given its `candidates`. */
export function noticedIn(
  plan: Partial<Pick<Plan, 'notices' | 'marginal' | 'listed' | 'completeness'>> | null,
  candidates?: readonly Pick<Candidate, 'listed'>[],
): Noticed {
  const { notices = [], marginal = [], listed, completeness = null } = plan ?? {};
  const missed = listed && candidates && missedGlitches(listed, candidates, completeness);
  return {
    notices: notices
      .map(({ code, start, end, text }) => ({ code, start, end, text }))
      .sort((a, b) => a.start - b.start),
    marginal: marginal
      .map(({ before, after, lnB, deltaFHz: deltaF, deltaFSdHz: deltaFSd }) => ({
        before,
        after,
        lnB,
        deltaF,
        deltaFSd,
      }))
      .sort((a, b) => a.before - b.before),
    ...(missed && {
      catalogueMissed: missed.map((one) => ({ ...listedJson(one), detectable: one.detectable })),
    }),
  };
}

export function noticeTable({ notices }: Noticed): Table {
  return {
    columns: ['code', 'start_mjd', 'end_mjd', 'text'],
    rows: notices.map(({ code, start, end, text }) => [code, start, end, text]),
  };
}

export function marginalTable({ marginal }: Noticed): Table {
  return {
    columns: ['before_mjd', 'after_mjd', 'ln_b', 'delta_f_hz', 'delta_f_sd_hz'],
    rows: marginal.map((one) => [one.before, one.after, one.lnB, one.deltaF, one.deltaFSd]),
  };
}

export const NOTICE_TITLES: Record<Json.Notice['code'], string> = {
  position: 'Position',
  offset: 'Offset',
  dm: 'DM',
  orbit: 'Orbit',
  periodic: 'Periodic signal',
  'half-turn': 'Half a turn',
  'spin-down-change': 'Change of spin-down',
  'early-recovery': 'Early recovery',
  'first-toas': 'First ToAs',
  'newest-toas': 'Newest ToAs',
};

export const MARGINAL_TITLE = 'Marginal event';

/** A notice, a marginal event or a missed glitch, as people read it. */
export interface Remark {
  title: string;
  mjds: string;
  /** The same on the calendar. */
  dates: string;
  text: string;
}

function datesOf(startMjd: number, endMjd: number): Pick<Remark, 'mjds' | 'dates'> {
  const span = (format: (mjd: number) => string): string =>
    [...new Set([startMjd, endMjd].map(format))].join(' to ');
  return { mjds: `MJD ${span((mjd) => mjd.toFixed(1))}`, dates: span(calendarDate) };
}

function noticeRemark({ code, start, end, text }: Json.Notice): Remark {
  return { title: NOTICE_TITLES[code], ...datesOf(start, end), text };
}

function marginalRemark({ before, after, lnB, deltaF, deltaFSd }: Json.MarginalEvent): Remark {
  const size = formatSize({ value: deltaF, low: deltaF - deltaFSd, high: deltaF + deltaFSd });
  const text = `Δf = ${size} (1σ), with ln B = ${formatLnK(lnB)} against timing noise.`;
  return { title: MARGINAL_TITLE, ...datesOf(before, after), text };
}

function missedRemark(glitch: Json.MissedGlitch): Remark {
  const title = 'Listed, not found';
  return { title, ...datesOf(glitch.mjd, glitch.mjd), text: describeMissed(glitch) };
}

export interface RemarkList {
  heading: string;
  about: string;
  remarks: Remark[];
}

/** Those that are not empty. */
export function remarkLists({ notices, marginal, catalogueMissed = [] }: Noticed): RemarkList[] {
  return [
    {
      heading: 'Notices',
      about: 'What else is in the data, and what was done about it.',
      remarks: notices.map(noticeRemark),
    },
    {
      heading: 'Marginal events',
      about: 'Steps in f that are too weak to be candidates. They may well be noise.',
      remarks: marginal.map(marginalRemark),
    },
    {
      heading: 'Catalogue',
      about: 'Glitches that it lists within these dates, and that no candidate is.',
      remarks: catalogueMissed.map(missedRemark),
    },
  ].filter(({ remarks }) => remarks.length > 0);
}

export const remarksOf = (noticed: Noticed): Remark[] =>
  remarkLists(noticed).flatMap(({ remarks }) => remarks);

export const remarkText = ({ title, mjds, text }: Remark): string => `${title}, ${mjds}: ${text}`;
