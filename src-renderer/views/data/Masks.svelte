<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { counted } from '#shared/base/wording';
  import { MAX_LABEL_LENGTH, type MaskRule } from '#shared/project/schema';
  import Group from '../../components/Group.svelte';
  import IconButton from '../../components/IconButton.svelte';
  import { useSession } from '../../state/workbench';
  import RuleForm, { describeRule } from './RuleForm.svelte';

  const { analysis, toas, document } = useSession();
  let isAdding = $state(false);

  const { masks, maskRules } = $derived(document.project);
  const reasons = $derived([...new Set(masks.map(({ reason }) => reason))]);
  const causes = $derived([...analysis.masked.values()]);

  function setRules(label: string, rules: MaskRule[]): void {
    document.edit(label, (project) => ({ ...project, maskRules: rules }));
    isAdding = false;
  }

  function reword(old: string, reason: string): void {
    const reworded = masks.map((mask) => (mask.reason === old ? { ...mask, reason } : mask));
    document.edit('Change the reason for masks', (project) => ({ ...project, masks: reworded }));
  }

  function unmask(reason: string): void {
    const kept = masks.filter((mask) => mask.reason !== reason);
    document.edit(`Unmask ${counted(masks.length - kept.length, 'ToA')}`, (project) => ({
      ...project,
      masks: kept,
    }));
  }
</script>

<Group title="Masks{causes.length > 0 ? `: ${counted(causes.length, 'ToA')}` : ''}" label="Masks">
  {#snippet actions()}
    <button class="small" aria-expanded={isAdding} onclick={() => (isAdding = !isAdding)}>
      {isAdding ? 'Cancel' : 'Add a rule…'}
    </button>
  {/snippet}
  <label class="pairs">
    <span>Reason</span>
    <input
      placeholder="for the next masks, such as RFI"
      maxlength={MAX_LABEL_LENGTH}
      bind:value={toas.reason}
    />
  </label>
  {#if isAdding}<RuleForm
      onadd={(rule) => setRules('Add a mask rule', [...maskRules, rule])}
    />{/if}
  {#each reasons as reason (reason)}
    <div class="row small">
      <span class="count">
        {counted(masks.filter((mask) => mask.reason === reason).length, 'ToA')}
      </span>
      <input
        class="grow"
        aria-label="Why these are masked"
        placeholder="no reason given"
        maxlength={MAX_LABEL_LENGTH}
        value={reason}
        onchange={({ currentTarget }) => reword(reason, currentTarget.value.trim())}
      />
      <IconButton label="Unmask these" icon={X} size={13} onclick={() => unmask(reason)} />
    </div>
  {/each}
  {#each maskRules as rule (rule)}
    <div class="row small">
      <span class="count">{counted(causes.filter((cause) => cause === rule).length, 'ToA')}</span>
      <span class="grow">
        {describeRule(rule)}<span class="muted">{rule.reason && ` · ${rule.reason}`}</span>
      </span>
      <IconButton
        label="Remove this rule"
        icon={X}
        size={13}
        onclick={() =>
          setRules(
            'Remove a mask rule',
            maskRules.filter((other) => other !== rule),
          )}
      />
    </div>
  {/each}
</Group>

<style>
  .count {
    flex: none;
    min-width: 48px;
  }
</style>
