// Loaded ahead of Electron's installer, which says only "fetch failed" whatever the cause.
import { subscribe } from 'node:diagnostics_channel';

function tell(error: unknown): void {
  // A name with several addresses fails once for each.
  if (error instanceof AggregateError) error.errors.forEach(tell);
  else console.error(String(error));
}

for (const channel of ['undici:client:connectError', 'undici:request:error']) {
  subscribe(channel, (event) => tell((event as { error: unknown }).error));
}
