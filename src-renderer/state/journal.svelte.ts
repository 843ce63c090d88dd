import type { Columns } from '#shared/report/journal';

/** How figures and tables are written. The choices last until the window closes. */
export const journal: { columns: Columns; withNotes: boolean } = $state({
  columns: 2,
  withNotes: false,
});
