<!-- The ToAs, to look at while their first search runs. -->
<script lang="ts">
  import Plot from '../../components/Plot.svelte';
  import { useSession } from '../../state/workbench';
  import { residualsFigure } from '../data/residuals-figure';

  const { focus, toas } = useSession();
  const viewMjd = $derived(focus.section?.range ?? focus.spanMjd);
</script>

<Plot figure={residualsFigure(toas, toas.residuals('refit', viewMjd), viewMjd)} />
