import type { Page } from 'playwright-core';

const panelOf = (page: Page, panel: string) => page.locator(`[data-panel="${panel}"]`);

async function boxOf(page: Page, panel: string) {
  const box = await panelOf(page, panel).boundingBox();
  if (!box) throw new Error(`the panel ${panel} is not shown`);
  return box;
}

/** Reads a panel of the time plots off its canvas: where its marks are, as fractions of its box. */
export async function marksIn(page: Page, panel: string) {
  const area = await boxOf(page, panel);
  return page
    .locator('[data-figure="search"] canvas')
    .evaluate((canvas: HTMLCanvasElement, box) => {
      const origin = canvas.getBoundingClientRect();
      const scale = canvas.width / origin.width;
      const [left, top, across, down] = [
        box.x - origin.x,
        box.y - origin.y,
        box.width,
        box.height,
      ].map((value) => Math.round(value * scale));
      const { data, width, height } = (
        canvas.getContext('2d') as CanvasRenderingContext2D
      ).getImageData(left, top, across, down);
      const where = (matches: (...rgb: number[]) => boolean) => {
        const points = [];
        for (let i = 0; i < width * height; i++) {
          if (matches(...data.subarray(4 * i, 4 * i + 3))) {
            points.push({ x: (i % width) / width, y: 1 - Math.floor(i / width) / height });
          }
        }
        return points;
      };
      return {
        blue: where((r, g, b) => r < 70 && g > 70 && g < 130 && b > 170),
        track: where((r, g, b) => r > 215 && g < 130 && b < 130),
        bracketing: where(
          (r, g, b) => r > 200 && r < 230 && g > 130 && g < 155 && b > 170 && b < 200,
        ),
      };
    }, area);
}

/** The range of a panel's axis, in days, hertz or seconds. */
export const rangeOf = async (page: Page, panel: string, axis: 'x' | 'y' = 'x') =>
  String(await panelOf(page, panel).getAttribute(`data-${axis}`))
    .split(' ')
    .map(Number);

/** A place in a panel, by fractions of its width and height from the top left. */
export async function placeIn(
  page: Page,
  panel: string,
  across: number,
  down = 0.5,
): Promise<[number, number]> {
  const { x, y, width, height } = await boxOf(page, panel);
  return [x + across * width, y + down * height];
}

export async function placeOfDate(page: Page, panel: string, mjd: number, down = 0.5) {
  const [from, to] = await rangeOf(page, panel);
  return placeIn(page, panel, (mjd - from) / (to - from), down);
}

export async function drag(
  page: Page,
  from: [number, number],
  to: [number, number],
  { button = 'left' as 'left' | 'right' | 'middle', steps = 3 } = {},
) {
  await page.mouse.move(...from);
  await page.mouse.down({ button });
  await page.mouse.move(...to, { steps });
  await page.mouse.up({ button });
}
