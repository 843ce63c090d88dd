import { test } from 'vitest';
import { scratchFolder } from '../support/cli';
import { describeNeeding } from '../support/needs';
import { ROOT } from '../support/paths';
import { missingWayland, runDuringTest, startWeston } from '../support/wayland';
import { electronBinary } from '../support/windows';

/** Whether a trace of the protocol shows a window's surface being given pixels. */
function hasDrawnWindow(trace: string) {
  const windows = trace.matchAll(
    /get_xdg_surface\(new id xdg_surface[@#]\d+, (wl_surface[@#]\d+)/g,
  );
  return [...windows].some(([, surface]) => trace.includes(`${surface}.attach(wl_buffer`));
}

describeNeeding(missingWayland, 'on Wayland', () => {
  // Not through Playwright, which makes even a hidden page draw.
  test('the window appears', async () => {
    const until = runDuringTest(
      electronBinary(),
      ['--no-sandbox', '--ozone-platform=wayland', ROOT],
      { ...(await startWeston()), GLITCHSCOPE_USER_DATA: scratchFolder(), WAYLAND_DEBUG: 'client' },
    );
    await until('draw a window', hasDrawnWindow);
  });
});
