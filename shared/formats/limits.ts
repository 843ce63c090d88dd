/** What the readers refuse, so that no file can exhaust memory. docs/formats.md states them. */
export const LIMITS = {
  /** Of one file, or of a tim file with all that it includes. JavaScript's strings end at 536e6. */
  textBytes: 500e6,
  lineCharacters: 20_000,
  toas: 2_000_000,
  /** Values that repeat from row to row are shared, and do not count. */
  flagValues: 12_000_000,
  /** Of a clock file, or of a tim file with all that it includes. */
  tableLines: 5_000_000,
  /** Of a par or ini file, or a list of sites or sections. */
  settingLines: 100_000,
  includeDepth: 20,
  includedFiles: 20_000,
} as const;
