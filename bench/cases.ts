import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { casePath } from '../tests/support/cases';
import { SHARED } from '../tests/support/paths';
import { readJson } from '../tests/support/pulsars';
import { medianOf, report, runCli, verdict } from './measure';

/** How many times faster than glitch_hmm each case should be. */
const TARGETS = { 'j1452-demo': 1000, 'vela-2016': 300, 'j1257-small': 300, 'vela-1992': 2000 };

function searchMs(name: string, ...more: string[]): number {
  const files = ['par', 'tim', 'ini'].flatMap((kind) => [
    `--${kind}`,
    casePath(name, `case.${kind}`),
  ]);
  return (
    1000 *
    medianOf(7, () => runCli('search', ...files, '--scan-only', ...more).timing.searchSeconds)
  );
}

function peerSeconds(checkout: string, name: string): number {
  const script = join(SHARED, 'tools/peer/peer.py');
  const output = execFileSync('python3', ['-B', script, checkout, casePath(name, '')], {
    encoding: 'utf8',
  });
  const { gaps, seconds } = JSON.parse(output);
  if (String(gaps) !== String(readJson(casePath(name, 'expected.json')).reference.gaps)) {
    throw new Error(`glitch_hmm found other gaps in ${name} than it should: ${gaps}`);
  }
  return seconds;
}

/** The whole greedy search and its tracks, beside glitch_hmm's search if a checkout is given. */
export function benchCases(peerCheckout?: string, names = Object.keys(TARGETS)): void {
  const rows = Object.entries(TARGETS)
    .filter(([name]) => names.includes(name))
    .map(([name, target]) => {
      const [oneCore, allCores] = [searchMs(name, '--jobs', '1'), searchMs(name)];
      const ours = [name, oneCore.toFixed(0), allCores.toFixed(0)];
      if (!peerCheckout) return ours;
      const seconds = peerSeconds(peerCheckout, name);
      const ratio = (1000 * seconds) / allCores;
      return [
        ...ours,
        seconds.toFixed(1),
        ratio.toFixed(0),
        String(target),
        verdict(ratio >= target),
      ];
    });
  const peer = peerCheckout ? ['glitch_hmm, Octave (s)', 'times faster', 'target', '<'] : [];
  report(
    'The search, in a new process (median of 7)',
    ['case<', 'one core (ms)', 'all cores (ms)', ...peer],
    rows,
  );
}
