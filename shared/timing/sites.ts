import { InputError, quoted, type Place } from '../base/input-error';
import { ZERO, type Vector } from '../base/vector';
import { baseName } from '../base/wording';
import {
  isOnEarth,
  parseAliases,
  parseObservatories,
  type Observatory,
} from '../formats/observatories';
import { decodeTextFile, type TextFile } from '../formats/text';
import type { Folder } from './reference-data';

export interface Site extends Observatory {
  kind: 'ground' | 'geocentre' | 'barycentre';
  /** The first file of its clock chain. Without one, its ToAs are expected in UTC. */
  clockFile?: string;
}

type Row = [name: string, codes: string, itrfMetres: Vector, clockFile?: string];

const JODRELL: Vector = [3822626.04, -154105.65, 5086486.04];
const JODRELL_MK2: Vector = [3822846.76, -153802.28, 5086285.9];
const NANCAY: Vector = [4324165.81, 165927.11, 4670132.83];
const EFFELSBERG: Vector = [4033949.5, 486989.4, 4900430.8];

// tempo2's code comes first, then tempo's and others in use. The positions are tempo2's. Where the
// two programs give one letter to two sites, it goes to the main timing observatory.
const GROUND_SITES: Row[] = [
  ['Parkes', 'pks 7 pk murriyang', [-4554231.5, 2816759.1, -3454036.3], 'pks2gps.clk'],
  ['Hobart', 'hob 4 ho', [-3950077.96, 2522377.31, -4311667.52]],
  ['Molonglo', 'mo most utmost e', [-4483311.64, 2648815.92, -3671909.31], 'mo2gps.clk'],
  ['Jodrell', 'jb 8', JODRELL, 'jb2gps.clk'],
  ['JBODFB', 'jbdfb q', JODRELL, 'jbdfb2jb.clk'],
  ['JBOROACH', 'jbroach', JODRELL, 'jbroach2jb.clk'],
  ['JBOAFB', 'jbafb', JODRELL, 'jbafb2gps.clk'],
  ['JB_42ft', 'jb42', [3822294.825, -153862.275, 5085987.071], 'jb422jb.clk'],
  ['JB_MKII', 'jbmk2 h j2', JODRELL_MK2, 'jbmk22jb.clk'],
  ['JB_MKII_RCH', 'jbmk2roach', JODRELL_MK2, 'jbmk2roach2jbroach.clk'],
  ['JB_MKII_DFB', 'jbmk2dfb', JODRELL_MK2, 'jbmk2dfb2jbdfb.clk'],
  ['GBT', 'gbt 1 gb', [882589.289, -4924872.368, 3943729.418], 'gbt2gps.clk'],
  ['GB140', 'gb140 a g1', [882872.57, -4924552.73, 3944154.92], 'gb1402nist.clk'],
  ['GB853', 'gb853 b g8', [882315.33, -4925191.41, 3943414.05], 'gb8532nist.clk'],
  ['Arecibo', 'ao 3', [2390487.08, -5564731.357, 1994720.633], 'ao2gps.clk'],
  ['Nancay', 'ncy f nc nançay', NANCAY, 'ncy2gps.clk'],
  ['NUPPI', 'ncyobs w', NANCAY, 'ncyobs2obspm.clk'],
  ['Effelsberg', 'eff g ef', EFFELSBERG, 'eff2gps.clk'],
  ['Effelsberg_Asterix', 'effix', EFFELSBERG, 'effix2gps.clk'],
  ['LEAP', 'leap', EFFELSBERG, 'leap2effix.clk'],
  ['WSRT', 'wsrt i ws we', [3828445.659, 445223.6, 5064921.5677], 'wsrt2gps.clk'],
  ['MeerKAT', 'meerkat m mk', [5109360.133, 2006852.586, -3238948.127], 'mk2utc.clk'],
  // FAST's own figures of 2019. tempo2's older ones are 17 km away.
  ['FAST', 'fast k fa', [-1668557, 5506838, 2744934], 'fast2gps.clk'],
  ['CHIME', 'chime y ch', [-2059166.313, -3621302.972, 4814304.113], 'chime2gps.clk'],
  ['GMRT', 'gmrt r gm', [1656342.3, 5797947.77, 2073243.16], 'gmrt2gps.clk'],
  ['VLA', 'vla 6 c vl jvla', [-1601192, -5041981.4, 3554871.4], 'vla2gps.clk'],
  ['LOFAR', 'lofar t lf', [3826577.462, 461022.624, 5064892.526], 'lofar2gps.clk'],
  ['Nanshan', 'ns 5 uao', [228310.702, 4631922.905, 4367064.059], 'ns2gps.clk'],
  ['Hartebeesthoek', 'hart hartrao', [5085442.78, 2668263.483, -2768697.034], 'hart2gps.clk'],
  ['SRT', 'srt z sr', [4865182.766, 791922.689, 4035137.174], 'srt2gps.clk'],
  ['AXIS', 'axi', [6378138, 0, 0]],
];

/** Sites by any of their names, in any letter case. */
export class Sites {
  private readonly byName = new Map<string, Site>();

  constructor() {
    for (const [name, codes, itrfMetres, clockFile] of GROUND_SITES) {
      const [code, ...aliases] = codes.split(' ');
      this.add({ kind: 'ground', name, code, itrfMetres, clockFile }, aliases);
    }
    const origin = { itrfMetres: ZERO };
    this.add({ ...origin, kind: 'geocentre', name: 'geocentre', code: 'coe' }, ['0', 'geocenter']);
    this.add({ ...origin, kind: 'barycentre', name: 'barycentre', code: '@' }, ['bat', 'ssb']);
  }

  /** The built-in sites, with those of a clock folder's observatories.dat and aliases on top. */
  static async load(folder: Folder | null): Promise<Sites> {
    const sites = new Sites();
    const read = async (name: string): Promise<TextFile> => {
      const path = folder?.paths.find((candidate) => baseName(candidate) === name);
      if (!folder || !path) return { name, text: '' };
      return decodeTextFile(`${folder.label}/${path}`, await folder.read(path));
    };
    for (const site of parseObservatories(await read('observatories.dat'))) sites.addUsers(site);
    for (const [code, ...aliases] of parseAliases(await read('aliases'))) {
      const site = sites.find(code);
      if (site) sites.add(site, aliases);
    }
    return sites;
  }

  find(name: string): Site | undefined {
    return this.byName.get(name.toLowerCase());
  }

  require(name: string, place?: Place): Site {
    const site = this.find(name);
    if (!site) {
      const mend = 'Add it to a file observatories.dat in the clock folder: X Y Z (m), name, code';
      throw new InputError(`unknown site ${quoted(name)}. ${mend}`, place);
    }
    return site;
  }

  private addUsers(observatory: Observatory): void {
    const known = this.find(observatory.code);
    if (known?.code === observatory.code.toLowerCase()) {
      if (known.kind === 'ground') known.itrfMetres = observatory.itrfMetres;
      this.add(known, [observatory.name]);
    } else {
      const clockFile = `${observatory.code.toLowerCase()}2gps.clk`;
      this.add({ ...observatory, kind: 'ground', clockFile }, []);
    }
  }

  private add(site: Site, aliases: string[]): void {
    for (const name of [site.name, site.code, ...aliases]) {
      this.byName.set(name.toLowerCase(), site);
    }
  }
}

/** tempo2's own table has such a site, whose X has lost a digit. */
export const isMisplaced = ({ kind, itrfMetres }: Site): boolean =>
  kind === 'ground' && !isOnEarth(itrfMetres);

/** A name that both tempo2 and PINT know. That is the code, but for Hobart's, which PINT lacks. */
export const portableName = ({ code }: Site): string => (code === 'hob' ? 'hobart' : code);
