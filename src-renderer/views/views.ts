import type { Component } from 'svelte';
import DataInspector from './data/DataInspector.svelte';
import DataView from './data/DataView.svelte';
import DmInspector from './dm/DmInspector.svelte';
import DmView from './dm/DmView.svelte';
import FitInspector from './fit/FitInspector.svelte';
import FitView from './fit/FitView.svelte';
import LimitsInspector from './limits/LimitsInspector.svelte';
import LimitsView from './limits/LimitsView.svelte';
import ReportInspector from './report/ReportInspector.svelte';
import ReportView from './report/ReportView.svelte';
import SearchInspector from './search/SearchInspector.svelte';
import SearchView from './search/SearchView.svelte';
import SolutionInspector from './solution/SolutionInspector.svelte';
import SolutionView from './solution/SolutionView.svelte';
import SurveyInspector from './survey/SurveyInspector.svelte';
import SurveyView from './survey/SurveyView.svelte';

/** A tab. Its two parts take no props, and find the project with `useSession`. */
export interface View {
  id: string;
  label: string;
  main: Component;
  inspector: Component;
  /** The line of help in the status bar. */
  hint: string;
  /** It needs no project, and shows nothing of the open one. */
  standsAlone?: boolean;
}

export const VIEWS: View[] = [
  {
    id: 'solution',
    label: 'Solution',
    main: SolutionView,
    inspector: SolutionInspector,
    hint: 'Click picks a gap to edit · click a ◆ for its HMM evidence, or drag it · drag or scroll zooms',
  },
  {
    id: 'data',
    label: 'Data',
    main: DataView,
    inspector: DataInspector,
    hint: 'Click picks a ToA · right-click or right-drag masks · drag or scroll zooms',
  },
  {
    id: 'search',
    label: 'Search',
    main: SearchView,
    inspector: SearchInspector,
    hint: 'j and k step through candidates · ← and → through gaps · drag or scroll zooms',
  },
  {
    id: 'dm',
    label: 'DM',
    main: DmView,
    inspector: DmInspector,
    hint: 'In a piecewise model, drag a knot to move it · right-click adds or removes one',
  },
  {
    id: 'fit',
    label: 'Fit',
    main: FitView,
    inspector: FitInspector,
    hint: 'j and k step through candidates · a accepts, x rejects · drag or scroll zooms',
  },
  {
    id: 'limits',
    label: 'Limits',
    main: LimitsView,
    inspector: LimitsInspector,
    hint: 'Click a row to see its detection curve · trials are saved with the project',
  },
  {
    id: 'report',
    label: 'Report',
    main: ReportView,
    inspector: ReportInspector,
    hint: 'Click a heading to sort · double-click a row to see its plots',
  },
  {
    id: 'survey',
    label: 'Survey',
    main: SurveyView,
    inspector: SurveyInspector,
    hint: "Click a pulsar's name to open it, its row for details, or a heading to sort",
    standsAlone: true,
  },
];

export const viewNamed = (name: string): View | undefined => VIEWS.find(({ id }) => id === name);

/** The tabs while no project is open. */
export const START_TABS = [
  { id: 'start', label: 'Start' },
  ...VIEWS.filter(({ standsAlone }) => standsAlone),
];
