// How long the window's thread is held, from Chromium's own trace of the real app.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import { extent } from '#shared/base/numbers';
import { projectText } from '#shared/project/file';
import { newProject } from '#shared/project/project';
import { sectionOver } from '#shared/project/sections';
import { VETO_TITLES } from '#shared/report/fit-text';
import { readPulsarFiles } from '../src-main/files/read';
import { SHARED } from '../tests/support/paths';
import { drag, placeIn } from '../tests/support/plots';
import {
  answerDialog,
  launchApp,
  missingDesktop,
  rowsOf,
  showTab,
  untilSearched,
} from '../tests/support/windows';
import { report, verdict } from './measure';

const STEM = join(SHARED, 'data/synthetic/vela-24yr');
const TASK_LIMIT_MS = 100;
const TOGGLE_LIMIT_MS = 1000;
const TOGGLE_GAPS = 130;
/** The small glitch of 1991, about which the toggles' section is cut. */
const TOGGLE_MJD = 48550;
const PATIENCE_MS = 900_000;

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Wall and CPU time, in µs. */
  dur?: number;
  tdur?: number;
  args?: { name?: string };
}

/** The tasks that the page's thread ran during some work. */
async function traced(page: Page, label: string, work: () => Promise<unknown>): Promise<string[]> {
  const session = await page.context().newCDPSession(page);
  const events: TraceEvent[] = [];
  session.on('Tracing.dataCollected', ({ value }) => {
    for (const event of value) events.push(event as unknown as TraceEvent);
  });
  const includedCategories = ['disabled-by-default-devtools.timeline'];
  await session.send('Tracing.start', {
    traceConfig: { includedCategories, excludedCategories: ['*'] },
  });
  await work();
  const complete = new Promise((resolve) => session.once('Tracing.tracingComplete', resolve));
  await session.send('Tracing.end');
  await complete;
  const main = events.find(({ args }) => args?.name === 'CrRendererMain');
  const tasks = events.filter(
    ({ name, pid, tid }) => name === 'RunTask' && pid === main?.pid && tid === main.tid,
  );
  if (tasks.length === 0) throw new Error('the trace holds no tasks');
  const [cpuMs, wallMs] = (['tdur', 'dur'] as const).map(
    (clock) => extent(tasks.map((task) => (task[clock] ?? 0) / 1000))[1],
  );
  const judged = (ms: number): string => `${ms.toFixed(0)} ${verdict(ms <= TASK_LIMIT_MS)}`;
  return [label, String(tasks.length), judged(cpuMs), judged(wallMs)];
}

/** How long after the opening begins each kind of result is first on screen. */
async function arrivalsDuring(page: Page, opening: Promise<unknown>): Promise<string[][]> {
  const started = performance.now();
  const shown = (locator: Locator): Promise<void> =>
    locator.first().waitFor({ timeout: PATIENCE_MS });
  const arrivals = {
    'the timing solution': shown(page.locator('[data-figure="spin"] [data-drawn]')),
    // Finding an element by its role is costly, and would count among the page's own tasks.
    "a section's candidate": shown(page.locator('nav [aria-label="Candidates"] [aria-current]')),
    'every veto and fit': opening,
  };
  return Promise.all(
    Object.entries(arrivals).map(async ([name, arrival]) => {
      await arrival;
      return [name, ((performance.now() - started) / 1000).toFixed(1)];
    }),
  );
}

async function pan(page: Page, panel: string): Promise<void> {
  await page.mouse.move(...(await placeIn(page, panel, 0.5)));
  await page.mouse.wheel(0, -150);
  await page.getByRole('button', { name: 'Reset the zoom' }).click({ trial: true });
  const [left, right] = [await placeIn(page, panel, 0.35), await placeIn(page, panel, 0.65)];
  await drag(page, left, right, { button: 'middle', steps: 40 });
  await drag(page, right, left, { button: 'middle', steps: 40 });
}

/** From the click until the veto's result has been painted on the plots. */
function toggleMs(page: Page, title: string): Promise<number> {
  return page.getByRole('group', { name: title }).evaluate(async (row) => {
    const chart = document.querySelector('[data-figure="search"] [role="img"]') as HTMLElement;
    const started = performance.now();
    row.querySelector('input')?.click();
    let doneAt = Infinity;
    new MutationObserver(() => {
      if (/passed|vetoed|untested/.test(row.textContent ?? '')) {
        doneAt = Math.min(doneAt, performance.now());
      }
    }).observe(row, { subtree: true, childList: true, characterData: true });
    while (!(Number(chart.dataset.drawn) > doneAt)) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - started;
  });
}

/** All the ToAs, with one section of exactly so many gaps, and every veto turned off. */
async function writeToggleProject(path: string): Promise<void> {
  const files = await readPulsarFiles(`${STEM}.par`, `${STEM}.tim`);
  const mjds = (files.tim.text.match(/\b\d{5}\.\d+/g) ?? []).map(Number).sort((a, b) => a - b);
  const first = mjds.findIndex((mjd) => mjd > TOGGLE_MJD) - TOGGLE_GAPS / 2;
  const section = sectionOver(mjds[first] - 0.01, mjds[first + TOGGLE_GAPS] + 0.01);
  const project = { ...newProject(files, section), vetoes: [], preparation: { averageHours: 0 } };
  writeFileSync(path, projectText(project));
}

export async function benchWindow(): Promise<void> {
  if (missingDesktop) return console.log(`\nThe window's benchmark needs ${missingDesktop}.`);
  const folder = mkdtempSync(join(tmpdir(), 'glitchscope-bench-'));
  const { app, page, kill } = await launchApp(folder);
  const open = async (...paths: string[]): Promise<void> => {
    await answerDialog(app, ...paths);
    await page.keyboard.press('Control+o');
    await page.locator('footer[aria-busy="true"]').waitFor();
    await untilSearched(page, PATIENCE_MS);
  };
  try {
    await page.getByText('Drop a par file').waitFor();
    let arrivals: string[][] = [];
    const rows = [
      await traced(page, 'open, search, veto and fit', async () => {
        arrivals = await arrivalsDuring(page, open(`${STEM}.par`, `${STEM}.tim`));
      }),
    ];
    report('Results as they come, with vela-24yr', ['result<', 'seconds'], arrivals);
    rows.push(await traced(page, 'pan the solution', () => pan(page, 'f')));
    await showTab(page, 'Search');
    rows.push(await traced(page, 'pan the heatmaps', () => pan(page, 'f')));
    await showTab(page, 'Data');
    rows.push(await traced(page, 'pan the residuals', () => pan(page, 'residuals')));
    report(
      `The window with vela-24yr open: its longest task, against ${TASK_LIMIT_MS} ms`,
      ['while', 'tasks', 'CPU ms', 'wall ms'],
      rows,
    );

    await writeToggleProject(join(folder, 'toggle.glitchscope'));
    await open(join(folder, 'toggle.glitchscope'));
    await showTab(page, 'Search');
    await rowsOf(page, 'Candidates').first().click();
    await showTab(page, 'Gap');
    const gaps = /of (\d+)/.exec(
      await page.getByRole('region', { name: 'Cursor' }).innerText(),
    )?.[1];
    await showTab(page, 'Candidate');
    const toggles: string[][] = [];
    for (const title of Object.values(VETO_TITLES)) {
      const ms = await toggleMs(page, title);
      toggles.push([title, `${ms.toFixed(0)} ${verdict(ms <= TOGGLE_LIMIT_MS)}`]);
      await untilSearched(page);
    }
    report(
      `A veto turned on for the first time, in a section of ${gaps} gaps`,
      ['veto', 'ms until redrawn'],
      toggles,
    );
  } finally {
    await kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
