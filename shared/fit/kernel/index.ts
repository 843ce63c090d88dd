// The fit's inner loops, in AssemblyScript. The caller lays out the memory, all of which is its own.
export { smooth, takeOut } from './backward';
export { filter, whiten } from './forward';
export { tally } from './tallies';
export { accumulate, dot, scale, turnedPowers } from './vectors';
