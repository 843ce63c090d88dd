import { counted } from '#shared/base/wording';
import type { TextFile } from '#shared/formats/text';
import { noticedIn } from '#shared/report/notices';
import type { Report } from '#shared/report/report';
import { searchJson } from '#shared/report/search-json';
import { solutionTim } from '#shared/solution/files';
import { version } from '../../../package.json';
import { writeAtomically, writeFiles } from '../../files/write';
import { note, printWarnings } from '../terminal';
import { searchFiles } from './files';
import type { Search } from './run';

function solvedFiles({
  outcome: { pulsar, exported },
  options,
}: Search): { par: TextFile; tim: string } | null {
  if (!exported) {
    if (!options.scanOnly) {
      printWarnings(['No ToAs are phase-connected, so there is no solution to write.']);
    }
    return null;
  }
  printWarnings(exported.warnings);
  return { par: exported.par, tim: solutionTim(pulsar, exported) };
}

function reportOf({ input: { files, pulsar, project }, planned, outcome }: Search): Report {
  return {
    pulsarName: pulsar.name,
    toaCount: pulsar.toas.length,
    version,
    results: outcome.results,
    candidates: outcome.candidates,
    solution: outcome.exported?.fit.solution ?? null,
    ...noticedIn(planned.plan, outcome.candidates),
    completeness: planned.plan.completeness,
    dmPoints: planned.plan.dmPoints,
    dm: planned.preparation.dm ?? null,
    settings: [
      ['Par file', files.par.name],
      ['Tim file', files.tim.name],
      ['Ephemeris', pulsar.ephemeris ?? 'none needed'],
      ['Command', ['glitchscope', ...process.argv.slice(2)].join(' ')],
    ],
    reasons: planned.plan.reasons,
    warnings: outcome.warnings,
    notes: project?.notes,
  };
}

export async function writeSearch(prefixes: string[], search: Search): Promise<void> {
  const json = JSON.stringify(searchJson(search.outcome, search.options));
  const solved = solvedFiles(search);
  for (const prefix of prefixes) {
    await writeFiles(prefix, { 'search.json': json });
    let count = 1;
    for (const [name, content] of searchFiles(reportOf(search), solved, search.options)) {
      if (typeof content === 'string') await writeFiles(prefix, { [name]: content });
      else await writeAtomically(prefix + name, await content);
      count++;
    }
    note(`Wrote ${counted(count, 'file')}: ${prefix}*`);
  }
}
