import * as z from 'zod/mini';

export const THEMES = ['system', 'light', 'dark'] as const;
export const MAX_CORES = 256;

/** Null means the default: $TEMPO2, the bundled DE405, and every core. */
const settingsSchema = z.object({
  clockDir: z.catch(z.nullable(z.string()), null),
  ephemeris: z.catch(z.nullable(z.string()), null),
  cores: z.catch(z.nullable(z.int().check(z.minimum(1), z.maximum(MAX_CORES))), null),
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
    cores: z.nullable(z.int().check(z.minimum(1), z.maximum(MAX_CORES))),
    theme: z.enum(THEMES),
  }),
);

export type SettingsChange = z.infer<typeof settingsChangeSchema>;
export type PathSetting = 'clockDir' | 'ephemeris';
