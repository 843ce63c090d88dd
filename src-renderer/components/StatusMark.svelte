<script lang="ts">
  import Check from '@lucide/svelte/icons/circle-check';
  import Dashed from '@lucide/svelte/icons/circle-dashed';
  import Minus from '@lucide/svelte/icons/circle-minus';
  import Question from '@lucide/svelte/icons/circle-question-mark';
  import Cross from '@lucide/svelte/icons/circle-x';
  import Alert from '@lucide/svelte/icons/triangle-alert';

  const LOOKS = {
    passed: [Check, 'good', 'passed'],
    // Whether it has doubts is not known yet.
    unmeasured: [Dashed, 'muted', 'passed'],
    doubted: [Question, 'doubt', 'doubted'],
    vetoed: [Cross, 'bad', 'vetoed'],
    untested: [Minus, 'muted', 'untested'],
    accept: [Check, 'good filled', 'accepted'],
    reject: [Cross, 'bad filled', 'rejected'],
    unsure: [Question, 'doubt filled', 'unsure'],
    busy: [Dashed, 'muted', 'testing'],
    halted: [Alert, 'doubt', 'not run'],
    searching: [Dashed, 'muted', 'searching'],
    quiet: [Minus, 'muted', 'quiet'],
    failed: [Alert, 'bad filled', 'failed'],
  } as const;

  let { status }: { status: keyof typeof LOOKS } = $props();

  const [Icon, tone, text] = $derived(LOOKS[status]);
</script>

<span class="small {tone}"><Icon size={12} />{text}</span>

<style>
  span {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 3px;
    font-weight: 500;
    white-space: nowrap;
  }
  .good {
    color: var(--good);
    --fill: var(--good-fill);
  }
  .bad {
    color: var(--error);
    --fill: var(--error-fill);
  }
  .doubt {
    color: var(--warning);
    --fill: var(--warning-fill);
  }
  .filled {
    padding: 0 6px 0 3px;
    border-radius: 9px;
    background: var(--fill);
  }
</style>
