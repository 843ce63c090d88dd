// HTML in which text is escaped unless it is marked as markup already.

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

const PAGE_STYLE = `
:root { color-scheme: light; }
body { margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; color: #1c2330; background: #fff; }
h1 { margin-bottom: 0; overflow-wrap: anywhere; }
a { color: #1f5fbf; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
.aside { color: #5b6577; font-size: 13px; }
.passed { color: #0b6e57; } .vetoed, .failed { color: #b3261e; } .untested, .doubted { color: #8a5a00; }`;

/** `style` and `script` are the program's own, and are not escaped. */
interface Page {
  title: string;
  style: string;
  body: Markup;
  script?: string;
}

/** A whole page, which can fetch nothing. */
export function pageText({ title, style, body, script }: Page): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'${script && markup`; script-src 'unsafe-inline'`}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(PAGE_STYLE + style)}</style>
</head>
<body>
${body}${script && markup`<script>${new Markup(script)}</script>\n`}</body>
</html>
`.text;
}
