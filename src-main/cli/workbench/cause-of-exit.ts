import { dirname, join } from 'node:path';
import { word } from '../shell';
import { indented } from '../terminal';

/** Chromium's lines start "[765:1224/090702.2156:FATAL:setuid_sandbox_host.cc(158)] ". */
const PREFIX = /^\[[^\]]*\] /;
/** What it says on a sound start too, and what its children say once it has gone. */
const NOISE = /[:/](bus|object_proxy)\.cc|Broken pipe/;
const MOST_LINES = 6;

function cureFor(cause: string, binary: string): string[] {
  if (/SUID sandbox|No usable sandbox/.test(cause)) {
    const helper = word(join(dirname(binary), 'chrome-sandbox'));
    return [
      "This system restricts user namespaces, so Chromium's sandbox needs its helper. Run this once:",
      `  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
    ];
  }
  return /loading shared libraries/.test(cause)
    ? ['Electron needs GTK 3, NSS, ALSA and GBM. Install the package that has that library.']
    : [];
}

/** The lines of Electron's log that say why it stopped, which are seldom the last, and any cure. */
export function causeOfExit(log: string, binary: string): string {
  const lines = log.split(/\r?\n/).filter((line) => line.trim());
  const fatal = lines.filter((line) => line.includes('FATAL'));
  const telling = fatal.length > 0 ? fatal : lines.filter((line) => !NOISE.test(line));
  const shown = [...new Set(telling.map((line) => line.replace(PREFIX, '')))];
  const cause = shown.slice(-MOST_LINES).join('\n');
  return [indented(cause), ...cureFor(cause, binary)].join('\n');
}
