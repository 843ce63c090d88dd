/** One word to the shell, whatever it holds. */
export const word = (text: string): string =>
  /^[\w=:,./+@%-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
