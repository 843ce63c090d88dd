// Numbers and names as messages give them.

/** 12,345. toLocaleString would do, but its first call takes 30 ms. */
export function grouped(value: number): string {
  return String(value).replace(/(?<!\.\d*)\B(?=(\d{3})+\b)/g, ',');
}

/** To one decimal, with a true minus sign, and none on zero. */
export function oneDecimal(value: number): string {
  return (Number(value.toFixed(1)) + 0).toFixed(1).replace('-', '−');
}

/** "1 ToA", "2 ToAs". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A path's last part, whichever way its slashes lean. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

/** "a, b and c". Of more than `most`, the last few are only counted. */
export function listed(items: readonly string[], most = 5): string {
  const named =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return named.length > 1
    ? `${named.slice(0, -1).join(', ')} and ${named.at(-1)}`
    : (named[0] ?? '');
}
