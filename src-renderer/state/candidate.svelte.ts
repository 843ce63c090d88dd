import { doubtsOf, type Candidate } from '#shared/detect/candidate';
import type { Doubt, Measurement } from '#shared/solution/measurement';
import { statusOf, VETO_NAMES, type Veto, type VetoName } from '#shared/detect/vetoes/veto';
import { choicesOf, stands, withReview } from '#shared/project/reviews';
import type { Review } from '#shared/project/schema';
import { lnKOf } from '#shared/report/glitch-table';
import type { ProjectDocument } from './document.svelte';
import type { Section } from './section.svelte';
import { Task, type AnyTask } from './task.svelte';

/** A candidate as the window holds it, with its vetoes, its fit, and what the user makes of it. */
export class CandidateState {
  /** As the search gave it, with no vetoes and no measurement. */
  found: Candidate;
  section: Section;
  /** Its ln K before the last change that moved it. */
  formerLnK: number | null = $state(null);
  /** Has it fitted even though it does not stand. */
  fitAnyway = $state(false);
  readonly vetoTasks = Object.fromEntries(VETO_NAMES.map((name) => [name, new Task()])) as Record<
    VetoName,
    Task<Veto>
  >;
  readonly fit = new Task<Measurement>();

  readonly review = $derived.by(() => this.reviewOf(this));
  readonly choices = $derived.by(() => choicesOf(this.document.project, this.review));
  readonly verdict = $derived(this.choices.verdict);
  private readonly turnedOn = $derived(this.choices.vetoes.join());
  /** The latest results of the vetoes that are turned on. */
  readonly vetoes = $derived(
    VETO_NAMES.flatMap(
      (name) => (this.turnedOn.includes(name) && this.vetoTasks[name].value) || [],
    ),
  );
  readonly isVetted = $derived(this.choices.vetoes.every((name) => this.vetoTasks[name].current));
  readonly status = $derived(statusOf(this.vetoes));
  readonly stands = $derived(stands(this.status, this.verdict));
  /** Whether it is known if it stands. A verdict need not wait for the vetoes. */
  readonly isDecided = $derived(
    this.isVetted || this.verdict === 'accept' || this.verdict === 'reject',
  );
  readonly isFitted = $derived(this.stands || this.fitAnyway);

  constructor(
    found: Candidate,
    section: Section,
    private readonly document: ProjectDocument,
    private readonly reviewOf: (candidate: CandidateState) => Review | undefined,
  ) {
    this.found = $state.raw(found);
    this.section = $state.raw(section);
  }

  get before(): number {
    return this.found.before;
  }

  get after(): number {
    return this.found.after;
  }

  /** In its section. Null for one across a loss of phase connection, which lies beside it. */
  get gap(): number | null {
    return this.found.foundBy === 'lost-connection' ? null : this.found.gap;
  }

  /** A candidate with too few ToAs to fit is an answer, and not work that is left undone. */
  get tasks(): AnyTask[] {
    return [...Object.values(this.vetoTasks), ...(this.fit.refused ? [] : [this.fit])];
  }

  /** The latest, which may be for an earlier search. */
  get measurement(): Measurement | null {
    return this.isFitted && !this.fit.refused ? this.fit.value : null;
  }

  /** Whether that is to be shown dimmed. */
  get isFitStale(): boolean {
    return this.measurement !== null && !this.fit.current;
  }

  /** Those that go with the latest fit, even one of a candidate that does not stand. */
  get fitDoubts(): Doubt[] {
    const { found, status, vetoes, measurement } = this;
    return doubtsOf({ ...found, status, vetoes, measurement });
  }

  /** None while its first fit is awaited, or if it does not stand. */
  get doubts(): Doubt[] {
    return this.stands && (this.measurement || this.fit.halted) ? this.fitDoubts : [];
  }

  /** The timing fit's step in f, if it has been fitted. */
  get deltaF(): number | null {
    return (this.stands && this.measurement?.timing.deltaF.value) || null;
  }

  /** With all that is known of it, as the command line would give it. */
  get outcome(): Candidate {
    const { found, status, vetoes, stands, fit } = this;
    const { verdict, tags, notes } = this.choices;
    const measurement = stands ? fit.current : null;
    return { ...found, status, vetoes, measurement, verdict, tags, notes };
  }

  /** Takes a new search's word for where it is. */
  moveTo(found: Candidate, section: Section): void {
    if (lnKOf(found) === null) this.formerLnK = null;
    else if (found.lnK !== this.found.lnK) this.formerLnK = lnKOf(this.found);
    if (JSON.stringify(found) !== JSON.stringify(this.found)) this.found = found;
    this.section = section;
  }

  decide(label: string, change: Partial<Review>, run?: string): void {
    const { review: old, before, after } = this;
    const review = { ...old, ...change, before, after };
    this.document.edit(
      label,
      (project) => withReview(project, old, review),
      run && `${run} ${before}`,
    );
  }

  toggleVeto(name: VetoName): void {
    const isOn = (other: VetoName): boolean =>
      this.choices.vetoes.includes(other) !== (other === name);
    this.decide(`Turn a veto ${isOn(name) ? 'on' : 'off'}`, { vetoes: VETO_NAMES.filter(isOn) });
  }

  /** Giving the same verdict twice takes it back. */
  judge(verdict: Review['verdict']): void {
    this.decide('Change a verdict', { verdict: verdict === this.verdict ? undefined : verdict });
  }
}
