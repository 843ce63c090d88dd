import type { Project } from './schema';

const inKeyOrder = (_: string, value: unknown): unknown =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** 64 bits that tell whether plain data have changed. It is no defence against forgery. */
export function hashOf(value: unknown): string {
  const text = JSON.stringify(value, inKeyOrder);
  let [a, b] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul(b ^ code, 0x85ebca6b);
    b ^= b >>> 13;
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

const sourceHashes = new WeakMap<Project['source'], string>();

/** The source is large and seldom changes, so its hash is kept. */
export function sourceHash(source: Project['source']): string {
  const hash = sourceHashes.get(source) ?? hashOf(source);
  sourceHashes.set(source, hash);
  return hash;
}

/** Of all that results are computed from, and not of words that only describe them. */
export function inputHash(project: Project): string {
  const { source, masks, maskRules, preparation, pins, setUps, vetoes, reviews } = project;
  const masked = [...masks, ...maskRules].map((mask) => ({ ...mask, reason: '' }));
  const choices = reviews
    .filter((review) => review.vetoes ?? review.fit ?? review.verdict)
    .map((review) => ({ ...review, tags: [], notes: '' }));
  // With no pins it is format 1's hash, so an older project's summary does not seem stale.
  const kinds = Object.entries(pins).filter(([, list]) => list?.length);
  const pinned = kinds.length > 0 ? [Object.fromEntries(kinds)] : [];
  return hashOf([sourceHash(source), masked, preparation, setUps, vetoes, choices, ...pinned]);
}
