<!-- The HMM cannot search across a loss of phase connection, so a section that is drawn across one is cut there. -->
<script lang="ts">
  import { haveSameDates, isSection } from '#shared/project/sections';
  import { useSession } from '../state/workbench';

  const { analysis, document } = useSession();

  const cuts = $derived.by(() => {
    const plan = analysis.planning.current;
    if (!plan || analysis.isAutomatic) return [];
    return document.project.setUps.filter(isSection).flatMap((setUp) => {
      const { length: parts } = plan.sections.filter(
        (one) => haveSameDates(one.plan.setUp, setUp) && !haveSameDates(one.range, setUp),
      );
      const lost = plan.lostSpans.find(([from, to]) => to > setUp.fromMjd && from < setUp.toMjd);
      return lost && parts > 0 ? { setUp, parts, lost } : [];
    });
  });
  const span = (...mjds: number[]): string => mjds.map((mjd) => mjd.toFixed(0)).join(' to ');
</script>

{#each cuts as { setUp, parts, lost }, i (i)}
  <p class="warning small" role="status">
    Your section from MJD {span(setUp.fromMjd, setUp.toMjd)} is
    {parts > 1 ? `split in ${parts}` : 'cut short'}, since phase connection is lost from {span(
      ...lost,
    )}.
  </p>
{/each}

<style>
  p {
    flex: none;
    padding: 3px 12px;
    border-bottom: 1px solid var(--line);
  }
</style>
