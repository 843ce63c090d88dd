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
