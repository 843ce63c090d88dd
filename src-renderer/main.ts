import { mount } from 'svelte';
import App from './App.svelte';
import { rehearseCharts } from './components/charts';
import { desktopHost } from './host/desktop-host';
import { Workbench } from './state/workbench';
import './style.css';
import './classes.css';

const host = window.glitchscope
  ? desktopHost(window.glitchscope)
  : (await import('./host/page-host')).pageHost();
// A plot is drawn once, so its typeface must be there first.
const [launch] = await Promise.all([host.call('launch', null), document.fonts.load('12px Inter')]);
const workbench = new Workbench(host, launch);

mount(App, { target: document.body, props: { workbench } });
void (launch.example ? workbench.obey('example') : workbench.open(host.call('launchFiles', null)));
void rehearseCharts();
