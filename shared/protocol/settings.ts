import * as z from 'zod/mini';
import { MAX_CORES } from './pool';

export const THEMES = ['system', 'light', 'dark'] as const;
const cores = z.nullable(z.int().check(z.minimum(1), z.maximum(MAX_CORES)));

/** Null means the default: $TEMPO2, the bundled DE405, no catalogue, and every core. */
const settingsSchema = z.object({
  clockDir: z.catch(z.nullable(z.string()), null),
  ephemeris: z.catch(z.nullable(z.string()), null),
  catalogue: z.catch(z.nullable(z.string()), null),
  cores: z.catch(cores, null),
  theme: z.catch(z.enum(THEMES), 'system'),
});

export type Settings = z.infer<typeof settingsSchema>;

/** Whatever was stored, as settings. A damaged value falls back alone, and the rest are kept. */
export function settingsFrom(stored: unknown): Settings {
  return settingsSchema.parse(
    typeof stored === 'object' && !Array.isArray(stored) ? { ...stored } : {},
  );
}

/** What the window may set. It can clear a path, but only a dialog can choose one. */
export const settingsChangeSchema = z.partial(
  z.strictObject({
    clockDir: z.null(),
    ephemeris: z.null(),
    catalogue: z.null(),
    cores,
    theme: z.enum(THEMES),
  }),
);

export type SettingsChange = z.infer<typeof settingsChangeSchema>;
export type PathSetting = 'clockDir' | 'ephemeris' | 'catalogue';
