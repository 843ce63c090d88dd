import { inTurn } from '#shared/base/async';
import { isClockFile, parseClockHeader } from '#shared/formats/clock';
import { decodeTextFile, type TextFile } from '#shared/formats/text';
import { HEADER_BYTES } from '#shared/timing/clocks';
import type { Folder } from '#shared/timing/reference-data';
import { isSiteFile } from '#shared/timing/sites';
import { digestOf, fileDigest } from '../../files/digest';
import { openReferenceData, type ReferencePaths } from '../../files/reference-data';

/** The digest of each of some files of the clock folder. */
export type ClockDigests = Record<string, string | null>;

/** Hundreds of pulsars bring back the same long files, which are cheaper to compare than to digest. */
const lastDigests = new Map<string, { text: string; digest: string }>();

function digestOfClock({ name, text }: TextFile): string {
  const last = lastDigests.get(name);
  const digest = last?.text === text ? last.digest : digestOf(text);
  lastDigests.set(name, { text, digest });
  return digest;
}

export const clockDigestsOf = (files: TextFile[]): ClockDigests =>
  Object.fromEntries(files.map((file) => [file.name, digestOfClock(file)]));

/** The state of the reference data, to tell whether an earlier result still holds. */
export class References {
  private readonly digests = new Map<string, Promise<string | null>>();

  private constructor(
    private readonly folder: Folder | null,
    /** Of what any pulsar may depend on: the ephemeris, the catalogue, and which clocks there are to choose from. */
    readonly common: string,
  ) {}

  static async open(paths: ReferencePaths): Promise<References> {
    const {
      clockFolder: folder,
      downloadedEphemerides = {},
      catalogue,
    } = await openReferenceData(paths);
    const offered = await inTurn(References.usable(folder), async (path) => {
      const start = await folder?.read(path, HEADER_BYTES).catch(() => null);
      return [path, start && isClockFile(path) && parseClockHeader(decodeTextFile(path, start))];
    });
    const ephemerides = [await fileDigest(paths.ephemeris), ...Object.keys(downloadedEphemerides)];
    return new References(folder, digestOf([...ephemerides, offered, catalogue?.glitches ?? null]));
  }

  private static usable(folder: Folder | null): string[] {
    return folder?.paths.filter((path) => isClockFile(path) || isSiteFile(path)).sort() ?? [];
  }

  /** Of these files as they are now, or of all. */
  async clockDigests(paths = References.usable(this.folder)): Promise<ClockDigests> {
    return Object.fromEntries(await inTurn(paths, async (path) => [path, await this.digest(path)]));
  }

  private digest(path: string): Promise<string | null> {
    const read = async (folder: Folder): Promise<string> =>
      digestOf(decodeTextFile(path, await folder.read(path)).text);
    const digest =
      this.digests.get(path) ?? Promise.resolve(this.folder && read(this.folder).catch(() => null));
    this.digests.set(path, digest);
    return digest;
  }
}
