import type { Page } from 'playwright-core';

/** Reads a panel of the time plots off its canvas: where its marks are, as fractions of its box. */
export async function marksIn(page: Page, panel: string) {
  const { y, height } = await page.locator(`[data-panel="${panel}"]`).boundingBox();
  const { x, width } = await page.locator('[data-view]').boundingBox();
  return page.locator('main canvas').evaluate(
    (canvas: HTMLCanvasElement, box) => {
      const origin = canvas.getBoundingClientRect();
      const scale = canvas.width / origin.width;
      const area = [box.x - origin.x, box.y - origin.y, box.width, box.height].map((value) =>
        Math.round(value * scale),
      );
      const { data, width, height } = canvas.getContext('2d').getImageData(...area);
      const where = (matches) => {
        const points = [];
        for (let i = 0; i < width * height; i++) {
          if (matches(...data.subarray(4 * i, 4 * i + 3)))
            points.push({ x: (i % width) / width, y: 1 - Math.floor(i / width) / height });
        }
        return points;
      };
      return {
        blue: where((r, g, b) => r < 70 && g > 70 && g < 130 && b > 170),
        track: where((r, g, b) => r > 215 && g < 130 && b < 130),
        likely: where((r, g, b) => r > 120 && g > 200 && b < 90),
      };
    },
    { x, y, width, height },
  );
}

export const viewMjd = async (page: Page) =>
  (await page.locator('[data-view]').getAttribute('data-view')).split(' ').map(Number);
