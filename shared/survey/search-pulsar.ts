import { analyse, type Treatment } from '../analysis/analyse';
import { noticesOf } from '../analysis/notices';
import { planSections, toasFor } from '../analysis/plan';
import { InputError, keepInputError } from '../base/input-error';
import type { OnProgress } from '../base/progress';
import type { Candidate } from '../detect/candidate';
import { marginalEvents } from '../detect/marginal';
import { mergedSessions } from '../detect/sections/runs';
import { withFlags, type SetUp } from '../detect/set-up';
import type { TextFile } from '../formats/text';
import { limitOptionsFor, limitsFor, limitWarnings, type LimitChoices } from '../limits/limits';
import { hashOf } from '../project/hash';
import { preparationOf } from '../project/masks';
import { choicesFor, stands } from '../project/reviews';
import type { Project } from '../project/schema';
import { gatherClocks } from '../project/source';
import { toaTable } from '../project/toa-table';
import { limitsJson } from '../report/limits-json';
import { noticedIn } from '../report/notices';
import { candidateJson } from '../report/search-json';
import { layoutOf } from '../solution/layout';
import { sessionsFor, type Preparation } from '../solution/sessions';
import { spanDaysOf, type Pulsar, type PulsarFiles } from '../timing/pulsar';
import type { ReferenceData } from '../timing/reference-data';
import { setUpsCovering, sourceWith, type Edited } from './edited-project';
import { extendable, extended, type Extendable } from './extend';
import { candidateFollowUp, newestToasOf } from './follow-up';
import { emptyRow, newestNotice, type SurveyRow } from './row';

/** What a row owes to the search, and not to the files alone. */
type Found = Omit<SurveyRow, 'par' | 'tim' | 'pulsar' | 'toas' | 'error' | 'project'>;

/** What one run leaves for the next. It is plain data, and of use only to the same build. */
export interface LastSearch {
  /** Of the par file and of all that was chosen. */
  basis: string;
  solved: Extendable;
  found: Found;
}

export interface SurveyOptions {
  setUp: SetUp;
  limits: LimitChoices | null;
  blind?: boolean;
  /** These two are one pulsar's own, under --out. `last` is null on its first night. */
  edited?: Edited;
  last?: LastSearch | null;
}

export interface SearchedPulsar {
  row: SurveyRow;
  /** What its ToAs were barycentred with. */
  clocks: TextFile[];
  ephemeris: string | null;
  /** The edited project's, over the new ToAs. */
  setUps?: SetUp[];
  next?: LastSearch;
}

interface Request {
  pulsar: Pulsar;
  setUps: SetUp[];
  preparation: Preparation;
  project: Project | null;
  limits: LimitChoices | null;
}

type Outcome = { found: Found; solved?: Extendable };

function treatmentsBy(project: Project, candidates: Candidate[]): Treatment[] {
  return choicesFor(project, candidates).map(({ vetoes, fit, verdict }) => ({
    vetoes,
    fit,
    stands: (status) => stands(status, verdict),
  }));
}

function reviewedIn(project: Project, candidates: Candidate[]): Candidate[] {
  return choicesFor(project, candidates).map(({ verdict, tags, notes }, i) => ({
    ...candidates[i],
    ...{ verdict, tags, notes },
  }));
}

async function fromScratch(request: Request, onProgress: OnProgress): Promise<Outcome> {
  const { pulsar, setUps, preparation, project } = request;
  const plan = planSections(pulsar, setUps, preparation);
  const analysis = await analyse(plan, {
    treat: (all) => (project ? treatmentsBy(project, all) : []),
  });
  const reviewed = project ? reviewedIn(project, analysis.candidates) : analysis.candidates;
  const candidates = reviewed.map((candidate) => candidateJson(candidate));
  const noticed = noticedIn(plan, reviewed);
  const [notice, newest] = [newestNotice(noticed), candidates.findLast(({ deltaF }) => deltaF)];
  const followUp = newest && analysis.solution && candidateFollowUp(analysis.solution, newest);
  const newestToas = notice && plan.solution && newestToasOf(plan.solution, notice);
  const found: Found = {
    warnings: [...plan.warnings, ...analysis.warnings],
    sections: analysis.results.map(({ mjds }) => ({
      start: mjds[0],
      end: mjds[mjds.length - 1],
      toas: mjds.length,
    })),
    candidates,
    ...noticed,
    deltaF90: plan.completeness?.overall.value,
    ...(followUp && { fresh: { before: newest.before, after: newest.after, followUp } }),
    ...(newestToas && { newestToas }),
  };
  if (request.limits) {
    const own = limitOptionsFor(request.limits, pulsar.model.redNoise, spanDaysOf(pulsar));
    const limits = await limitsFor(plan.sections, analysis.results, own, { onProgress });
    const warnings = limitWarnings(limits);
    found.warnings.push(...warnings);
    found.limits = limitsJson({ pulsarName: pulsar.name, options: own, limits, warnings });
    return { found };
  }
  const { solution, sessions } = plan;
  // Sections, a grid or thinning of the user's own decide for themselves what is made of a new ToA.
  const isAutomatic = setUps.every((one) => !one.uncut && !one.grid && !one.minToaGapDays);
  if (!solution || !sessions || notice || followUp || !isAutomatic || found.sections.length === 0) {
    return { found };
  }
  const afterMjds = candidates.map(({ after }) => after);
  return { found, solved: extendable(pulsar, sessions, solution, afterMjds) };
}

/** The candidates stay as they were, and all else is read from the extended solution. */
function fromLast({ pulsar, setUps, preparation }: Request, last: LastSearch): Outcome | null {
  const { inRange } = toasFor(pulsar, setUps, preparation);
  if (inRange.length === 0) return null;
  const sessions = sessionsFor(pulsar, inRange, preparation.averageHours);
  const extension = extended(pulsar, sessions, last.solved);
  if (!extension) return null;
  const { fit, next } = extension;
  if (next.hash === last.solved.hash) return last;
  const [old, now] = [last.solved, next].map(({ solution }) => layoutOf(solution).gaps);
  const { sections } = last.found;
  const { start, end: searchedTo, toas } = sections[sections.length - 1];
  const [{ observation }] = mergedSessions(
    fit,
    now[now.length - 1],
    fit.solution.observations.length,
  );
  const found: Found = {
    ...last.found,
    sections: sections.with(-1, {
      start,
      end: observation.mjd,
      toas: toas + now.length - old.length,
    }),
    ...noticedIn({ notices: noticesOf(fit), marginal: marginalEvents(fit) }),
    extendedFrom: last.found.extendedFrom ?? searchedTo,
  };
  return { found, solved: next };
}

/** A new repeat of a ToA changes no observation, but it does change a warning. */
function basisOf({ pulsar, setUps, preparation, project }: Request): string {
  const { inRange, repeats } = toasFor(pulsar, setUps, preparation);
  // A mask shows in the ToAs that are left, whatever its place in the list.
  const prepared = { ...preparation, masked: [] };
  const listed = pulsar.listed?.filter(({ mjd }) => inRange.some((toa) => toa.mjd >= mjd));
  const chosen = [setUps, prepared, project?.vetoes, project?.reviews];
  return hashOf([pulsar.files.par, chosen, repeats, listed]);
}

/** All the work for one pulsar, on this thread. Files that cannot be read are an InputError. */
export async function searchPulsar(
  files: PulsarFiles,
  { setUp, limits, blind, edited, last }: SurveyOptions,
  data: ReferenceData,
  onProgress: OnProgress,
): Promise<SearchedPulsar> {
  const { par, tim } = files;
  const source = edited ? sourceWith(edited, files) : { par, tims: [tim], clocks: [] };
  const { pulsar, clocks } = await gatherClocks(source, data);
  const project = edited?.project ?? null;
  const setUps = project ? await setUpsCovering(project, pulsar, data) : undefined;
  const row = emptyRow({ par: par.name, tim: tim.name }, null);
  let next: LastSearch | undefined;
  try {
    const own: Preparation = project ? preparationOf(project, toaTable(pulsar)) : {};
    const flagged = withFlags(setUps ?? [{}], setUp);
    if (flagged.length === 0) {
      throw new InputError('its project has no section in the range of dates');
    }
    const request: Request = {
      pulsar,
      setUps: flagged,
      preparation: { ...own, blind: blind ?? own.blind },
      project,
      limits,
    };
    const basis = basisOf(request);
    const { found, solved } =
      (last?.basis === basis && fromLast(request, last)) ||
      (await fromScratch(request, onProgress));
    Object.assign(row, found);
    if (solved && last !== undefined) next = { basis, solved, found };
  } catch (error) {
    row.error = keepInputError(error).message;
  }
  const warnings = [...pulsar.warnings, ...row.warnings];
  const whole = { ...row, pulsar: pulsar.name, toas: pulsar.toas.length, warnings };
  // So that a fresh row is the very same as one that was kept in a file.
  const kept = JSON.parse(JSON.stringify(whole));
  return { row: kept, clocks, ephemeris: pulsar.ephemeris, setUps, next };
}
