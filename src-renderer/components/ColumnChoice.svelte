<script lang="ts">
  import { journal } from '../state/journal.svelte';
  import Choice from './Choice.svelte';
</script>

<Choice
  label="Width"
  value={journal.columns === 1 ? 'one' : 'two'}
  options={{ one: 'One column', two: 'Two columns' }}
  onchoose={(width) => (journal.columns = width === 'one' ? 1 : 2)}
/>
