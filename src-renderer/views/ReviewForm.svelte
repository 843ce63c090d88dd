<script lang="ts">
  import { MAX_LABEL_LENGTH } from '#shared/project/schema';
  import Choice from '../components/Choice.svelte';
  import Group from '../components/Group.svelte';
  import type { Inquiry } from '../state/inquiry.svelte';

  let { inquiry, title = 'Your verdict' }: { inquiry: Inquiry; title?: string } = $props();

  const { verdict, tags, notes } = $derived(inquiry.choices);

  function setTags(text: string): void {
    const words = text.split(',').map((word) => word.trim());
    inquiry.decide('Change tags', { tags: [...new Set(words.filter(Boolean))] });
  }
</script>

<Group {title} label="Your verdict">
  <Choice
    wide
    label="Verdict"
    value={verdict}
    options={{ accept: 'Accept', reject: 'Reject', unsure: 'Unsure' }}
    onchoose={(chosen) => inquiry.judge(chosen)}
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
      inquiry.decide('Write a note', { notes: currentTarget.value }, 'notes')}></textarea>
</Group>
