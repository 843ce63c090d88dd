<!-- A line for each kind of remark. The Report tab has their texts. -->
<script lang="ts">
  import { MARGINAL_TITLE, remarkText, type Remark } from '#shared/report/notices';
  import ListItem from '../../components/ListItem.svelte';
  import { useSession } from '../../state/workbench';

  let { remarks }: { remarks: Remark[] } = $props();

  const { focus } = useSession();
  const titles = $derived([...new Set(remarks.map(({ title }) => title))]);
</script>

{#each titles as title (title)}
  {@const alike = remarks.filter((remark) => remark.title === title)}
  {@const isNotice = title !== MARGINAL_TITLE}
  <ListItem current={false} onclick={() => (focus.view = 'report')}>
    <span class="row" title={alike.map(remarkText).join('\n')}>
      <span class="grow cut" class:warning={isNotice}>{isNotice ? '⚠ ' : ''}{title}</span>
      {#if alike.length > 1}<span class="muted small">×{alike.length}</span>{/if}
    </span>
  </ListItem>
{/each}
