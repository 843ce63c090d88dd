// The last thirty nights of a hundred of the zoo's pulsars, one ToA at a time.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { planSections } from '#shared/analysis/plan';
import { predictionSdTurns } from '#shared/analysis/prediction';
import { inTurn } from '#shared/base/async';
import { sum } from '#shared/base/numbers';
import { ignoreProgress } from '#shared/base/progress';
import { matchByDate } from '#shared/project/reviews';
import { doubtCodes } from '#shared/report/doubt-text';
import { compared, type Reported } from '#shared/survey/changes';
import { isStanding, type Change, type SurveyRow } from '#shared/survey/row';
import { searchPulsar, type LastSearch, type SearchedPulsar } from '#shared/survey/search-pulsar';
import { DAY_SECONDS } from '#shared/time/mjd';
import { loadPulsar, type PulsarFiles } from '#shared/timing/pulsar';
import { withoutNewest } from '../tests/support/nights';
import { bundledData, readJson } from '../tests/support/pulsars';
import { report, verdict } from './measure';
import { setsIn, withZoo } from './zoo';

const PULSARS = Number(process.env.REPLAY_PULSARS ?? 100);
const NIGHTS = 30;
const LEAST_EARLIER_TOAS = 12;
const CLEAR_SIGMAS = 10;
/** A night is free of glitches if none lies in this many gaps before its ToA. */
const QUIET_GAPS = 5;

interface TrueGlitch {
  mjd: number;
  /** The place of the ToA before it. */
  gap: number;
  before: number;
  after: number;
  deltaFp: number;
  deltaFdotp: number;
  recoveries: { deltaF: number; tauDays: number }[];
}

interface Night {
  changes: Change[];
  isGlitchFree: boolean;
  /** How far a glitch in tonight's gap puts the ToA from last night's prediction, less whole turns. */
  sigmas: number;
  isExtended: boolean;
}

export interface Replay {
  nights: Night[];
  glitches: TrueGlitch[];
  last: SurveyRow;
  scratch: SurveyRow;
}

async function sigmasOut(glitch: TrueGlitch, lastNight: PulsarFiles): Promise<number> {
  const { solution } = planSections(await loadPulsar(lastNight, await bundledData()), [{}]);
  if (!solution) return 0;
  const t = (glitch.after - glitch.mjd) * DAY_SECONDS;
  const decayed = glitch.recoveries.map(
    ({ deltaF, tauDays }) =>
      -deltaF * tauDays * DAY_SECONDS * Math.expm1(-t / DAY_SECONDS / tauDays),
  );
  const turns = glitch.deltaFp * t + (glitch.deltaFdotp * t * t) / 2 + sum(decayed);
  const laterDays = glitch.after - solution.observations[solution.observations.length - 1].mjd;
  return Math.abs(turns - Math.round(turns)) / predictionSdTurns(solution, laterDays);
}

interface ZooSet {
  glitches: TrueGlitch[];
  toas: number;
  filesOf(toCome: number): PulsarFiles;
  search(toCome: number, last?: LastSearch): Promise<SearchedPulsar>;
}

function openSet(folder: string, name: string): ZooSet {
  const stem = join(folder, name, name);
  const [par, tim] = ['par', 'tim'].map((ending) => readFileSync(`${stem}.${ending}`, 'utf8'));
  const { glitches, mjd } = readJson(`${stem}.json`);
  const filesOf = (toCome: number): PulsarFiles => ({
    par: { name: `${name}.par`, text: par },
    tim: { name: `${name}.tim`, text: withoutNewest(tim, toCome), includes: [] },
  });
  const search: ZooSet['search'] = async (toCome, last) => {
    const options = { setUp: {}, limits: null, last: last ?? null };
    return searchPulsar(filesOf(toCome), options, await bundledData(), ignoreProgress);
  };
  return { glitches, toas: mjd.length, filesOf, search };
}

/** From the night on which `from` ToAs are still to come, to that on which `to` are. */
async function nightsOf(
  set: ZooSet,
  from: number,
  to: number,
): Promise<Pick<Replay, 'nights' | 'last'>> {
  const { glitches } = set;
  let { row, next } = await set.search(from);
  let reported: Reported[] = compared([row], null).reported;
  const nights: Night[] = [];
  for (let toCome = from - 1; toCome >= to; toCome--) {
    ({ row, next } = await set.search(toCome, next));
    const news = compared([row], reported);
    reported = news.reported;
    const gap = set.toas - toCome - 2;
    const tonight = glitches.find((glitch) => glitch.gap === gap);
    nights.push({
      changes: news.changes,
      isGlitchFree: glitches.every((one) => one.gap > gap || one.gap <= gap - QUIET_GAPS),
      sigmas: tonight ? await sigmasOut(tonight, set.filesOf(toCome + 1)) : 0,
      isExtended: row.extendedFrom !== undefined,
    });
  }
  return { nights, last: row };
}

export async function replayed(folder: string, name: string): Promise<Replay> {
  const set = openSet(folder, name);
  const { nights, last } = await nightsOf(set, NIGHTS, 0);
  const scratch = last.extendedFrom === undefined ? last : (await set.search(0)).row;
  return { nights, glitches: set.glitches, last, scratch };
}

/** Few glitches fall in the last thirty nights, so the night of each pulsar's first is replayed as well. */
export async function firstGlitchNight(folder: string, name: string): Promise<Night[]> {
  const set = openSet(folder, name);
  const [first] = set.glitches;
  if (!first || first.gap < LEAST_EARLIER_TOAS) return [];
  const toCome = set.toas - first.gap - 2;
  return (await nightsOf(set, toCome + 1, toCome)).nights;
}

const standingIn = ({ candidates }: SurveyRow): SurveyRow['candidates'] =>
  candidates.filter(isStanding);

const share = (some: number, all: number): string =>
  `${some} of ${all} (${((100 * some) / (all || 1)).toFixed(2)}%)`;

function toldRow(label: string, nights: Night[]): string[] {
  const clear = nights.filter(({ sigmas }) => sigmas >= CLEAR_SIGMAS);
  const told = clear.filter(({ changes }) =>
    changes.some(({ code }) => code === 'newest-toas' || code === 'new-candidate'),
  );
  return [label, share(told.length, clear.length), verdict(told.length >= 0.95 * clear.length)];
}

export function reportReplays(replays: Replay[], firstGlitches: Night[]): void {
  const nights = replays.flatMap((replay) =>
    replay.nights.map((night) => ({ ...night, glitches: replay.glitches })),
  );
  const free = nights.filter(({ isGlitchFree }) => isGlitchFree);
  const rarely = (
    label: string,
    isCounted: (change: Change, night: (typeof free)[0]) => boolean,
  ): string[] => {
    const { length } = free.filter((night) => night.changes.some((one) => isCounted(one, night)));
    return [label, share(length, free.length), verdict(length < 0.002 * free.length)];
  };
  const isTrue = (
    { code, before = 0, after = 0 }: Change,
    { glitches }: (typeof free)[0],
  ): boolean =>
    code === 'new-candidate' && matchByDate([{ before, after }], glitches)[0] !== undefined;
  const alike = (label: string, keyOf: (row: SurveyRow) => unknown): string[] => {
    const same = replays.filter(
      ({ last, scratch }) => JSON.stringify(keyOf(last)) === JSON.stringify(keyOf(scratch)),
    );
    return [label, share(same.length, replays.length), verdict(same.length === replays.length)];
  };
  const shifts = replays.flatMap(({ last, scratch }) =>
    standingIn(last).flatMap(({ before, deltaF }) => {
      const own = standingIn(scratch).find((one) => one.before === before)?.deltaF;
      if (last === scratch || !own || !deltaF) return [];
      return Math.abs(deltaF.value - own.value) / ((own.high - own.low) / 2);
    }),
  );
  shifts.sort((a, b) => a - b);
  report(
    `The last ${NIGHTS} nights of ${replays.length} pulsars of the zoo, one ToA at a time`,
    ['<', 'measured<', '<'],
    [
      toldRow(
        `a glitch that puts the next ToA ${CLEAR_SIGMAS}σ out is reported that night`,
        nights,
      ),
      toldRow("and so is each pulsar's first, at any date", firstGlitches),
      rarely('glitch-free nights with a newest-toas change', ({ code }) => code === 'newest-toas'),
      rarely('with any change', () => true),
      rarely('with any but the late report of a true glitch', (one, night) => !isTrue(one, night)),
      alike('the last night has the gaps of a search from scratch', (row) =>
        standingIn(row).map(({ before, kind }) => [before, kind]),
      ),
      alike('and its doubts', (row) => standingIn(row).map(({ doubts }) => doubtCodes(doubts))),
      alike('and its notices', ({ notices }) => notices.map(({ code }) => code)),
      [
        'kept Δf from that of scratch, in half-widths of its interval',
        `median ${shifts[shifts.length >> 1]?.toFixed(3)}, most ${shifts.at(-1)?.toFixed(2)}, of ${shifts.length}`,
        '',
      ],
      [
        'nights that only extended the solution',
        share(nights.filter(({ isExtended }) => isExtended).length, nights.length),
        '',
      ],
    ],
  );
}

export function benchReplay(): Promise<void> {
  return withZoo(PULSARS, async (folder) => {
    const names = setsIn(folder, PULSARS);
    const firstGlitches = await inTurn(names, (name) => firstGlitchNight(folder, name));
    reportReplays(await inTurn(names, (name) => replayed(folder, name)), firstGlitches.flat());
  });
}
