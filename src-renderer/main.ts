import { mount } from 'svelte';
import App from './App.svelte';
import { desktopHost } from './host/desktop-host';
import { Preferences } from './state/preferences.svelte';
import { Workbench } from './state/workbench.svelte';
import './style.css';

const host = window.glitchscope
  ? desktopHost(window.glitchscope)
  : (await import('./host/page-host')).pageHost();
const launch = await host.launch();
const preferences = new Preferences(host, launch);
const workbench = new Workbench(host, preferences);

mount(App, { target: document.body, props: { host, workbench, preferences } });
void (launch.example ? workbench.openExample() : workbench.open(() => host.launchFiles()));
