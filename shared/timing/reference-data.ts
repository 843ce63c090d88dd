import type { Catalogue } from '../formats/catalogue';
import type { BinaryFile } from '../formats/spk';

/** A folder as a host offers it. Paths are relative, with forward slashes. */
export interface Folder {
  /** How messages name it. */
  label: string;
  paths: string[];
  read(path: string, maxBytes?: number): Promise<Uint8Array>;
}

/** The inner folder that holds the files from `glitchscope clocks`. */
export const DOWNLOADED = 'downloaded';
export const isDownloaded = (path: string): boolean => path.startsWith(`${DOWNLOADED}/`);

/** What barycentring needs besides the pulsar's own files. */
export interface ReferenceData {
  /** Clock files, and perhaps observatories.dat and aliases. */
  clockFolder: Folder | null;
  ephemeris: BinaryFile;
  /** By file name. One that a par file names takes the place of `ephemeris`. */
  downloadedEphemerides?: Record<string, BinaryFile>;
  /** Of known glitches, if the user names one. */
  catalogue?: Catalogue;
}
