<script lang="ts">
  import Dialog from '../../components/Dialog.svelte';
  import { useWorkbench } from '../../state/workbench';

  const { question } = useWorkbench().messages;
</script>

{#if question}
  <Dialog title={question.title} width={540} onclose={() => question.answer(null)}>
    <p class="muted">{question.text}</p>
    {#snippet buttons()}
      <button onclick={() => question.answer(null)}>Cancel</button>
      {#each question.answers as answer, i (answer)}
        {@const isDefault = i === question.answers.length - 1}
        <!-- svelte-ignore a11y_autofocus -->
        <button
          class:primary={isDefault}
          autofocus={isDefault}
          onclick={() => question.answer(answer)}
        >
          {answer}
        </button>
      {/each}
    {/snippet}
  </Dialog>
{/if}
