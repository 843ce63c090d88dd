<script lang="ts">
  import { MAX_LABEL_LENGTH } from '#shared/project/schema';
  import Choice from '../components/Choice.svelte';
  import Group from '../components/Group.svelte';
  import type { CandidateState } from '../state/candidate.svelte';

  let { candidate, title = 'Your verdict' }: { candidate: CandidateState; title?: string } =
    $props();

  const { verdict, tags, notes } = $derived(candidate.choices);

  function setTags(text: string): void {
    const words = text.split(',').map((word) => word.trim());
    candidate.decide('Change tags', { tags: [...new Set(words.filter(Boolean))] });
  }
</script>

<Group {title} label="Your verdict">
  <Choice
    wide
    label="Verdict"
    value={verdict}
    options={{ accept: 'Accept', reject: 'Reject', unsure: 'Unsure' }}
    onchoose={(chosen) => candidate.judge(chosen)}
  />
  <input
    aria-label="Tags"
    placeholder="Tags, with commas between"
    maxlength={MAX_LABEL_LENGTH}
    value={tags.join(', ')}
    onchange={({ currentTarget }) => setTags(currentTarget.value)}
  />
  <textarea
    aria-label="Notes"
    placeholder="Notes"
    rows="2"
    value={notes}
    oninput={({ currentTarget }) =>
      candidate.decide('Write a note', { notes: currentTarget.value }, 'notes')}></textarea>
</Group>
