import type { Figure } from '../figures/figure';
import { Markup, markup } from './markup';
import { svgOf } from './svg';

export function figureMarkup(figure: Figure): Markup {
  const { caption } = figure;
  return markup`<figure><div role="img" aria-label="${caption}">${new Markup(svgOf(figure))}</div><figcaption>${caption}</figcaption></figure>\n`;
}
