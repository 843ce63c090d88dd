// HTML in which text is escaped unless it is marked as markup already.
import type { DrawnFigure } from './figures';

export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | null | undefined | false | Content[];

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(textOf).join('');
  if (content === null || content === undefined || content === false) return '';
  return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, i) => part + textOf(contents[i])).join(''));
}

export function tableMarkup(headings: Content[], rows: Content[][]): Markup {
  const head =
    headings.length > 0 && markup`<tr>${headings.map((cell) => markup`<th>${cell}</th>`)}</tr>`;
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell) => markup`<td>${cell || '–'}</td>`)}</tr>\n`,
  );
  return markup`<div class="table"><table>${head}${body}</table></div>\n`;
}

export function listMarkup(items: readonly string[], kind = 'plain'): Content {
  return (
    items.length > 0 &&
    markup`<ul class="${kind}">${items.map((item) => markup`<li>${item}</li>`)}</ul>\n`
  );
}

export function figureMarkup({ svg, caption }: DrawnFigure): Markup {
  return markup`<figure><div role="img" aria-label="${caption}">${new Markup(svg)}</div><figcaption>${caption}</figcaption></figure>\n`;
}
