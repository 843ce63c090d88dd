// Every observatory that tempo2 or PINT knows, at the ITRF position that their lists give.
import type { Vector } from '../base/vector';

/** tempo2's code comes first, then tempo's letter, the ITOA's two letters and other names in use. */
type Located = [name: string, codes: string, itrfMetres: Vector];
/** The files are those of the IPTA's collection that lead from the site's clock towards UTC. */
type Clocked = [...Located, clockFiles: string, clockOf?: string];

const JODRELL: Vector = [3822626.04, -154105.65, 5086486.04];
const JODRELL_MK2: Vector = [3822846.76, -153802.28, 5086285.9];
const NANCAY: Vector = [4324165.81, 165927.11, 4670132.83];
const EFFELSBERG: Vector = [4033949.5, 486989.4, 4900430.8];
const MOLONGLO: Vector = [-4483311.64, 2648815.92, -3671909.31];
const OLD_ARECIBO: Vector = [2390490, -5564764, 1994727];

const ROACH = 'jbroach2jb.clk jb2gps.clk';
const DFB = 'jbdfb2jb.clk jb2gps.clk';
const AFB = 'jbafb2gps.clk jbafb2utc.clk';
const GBT = 'gbt2gps.clk time_gbt.dat';
const ARECIBO = 'ao2gps.clk ao2nist.clk time_ao.dat nist2utc.clk';
const PARIS = 'obspm2gps.clk obspm2utc.clk';

export const CLOCKED_SITES: Clocked[] = [
  ['Parkes', 'pks 7 pk murriyang', [-4554231.5, 2816759.1, -3454036.3], 'pks2gps.clk'],
  ['Hobart', 'hob 4 ho', [-3950077.96, 2522377.31, -4311667.52], 'hob2gps.clk'],
  ['Molonglo', 'mo most utmost e', MOLONGLO, 'mo2gps.clk'],
  ['Jodrell', 'jb 8 jodrell_pre_2021', JODRELL, 'jb2gps.clk time_jb.dat'],
  ['JBODFB', 'jbdfb q', JODRELL, DFB],
  ['JBOROACH', 'jbroach', JODRELL, ROACH],
  ['JBOAFB', 'jbafb', JODRELL, AFB],
  [
    'JB_42ft',
    'jb42',
    [3822294.825, -153862.275, 5085987.071],
    `jb422jb.clk jb422jbafb.clk ${ROACH} ${AFB}`,
  ],
  ['JB_MKII', 'jbmk2 h j2', JODRELL_MK2, `jbmk22jb.clk ${AFB}`],
  ['JB_MKII_RCH', 'jbmk2roach', JODRELL_MK2, `jbmk2roach2jbroach.clk ${ROACH}`],
  ['JB_MKII_DFB', 'jbmk2dfb', JODRELL_MK2, `jbmk2dfb2jbdfb.clk ${DFB}`],
  ['JodrellM4', 'jbm4', [3822252.643, -153995.683, 5086051.443], 'jbm42gps.clk'],
  ['GBT', 'gbt 1 gb', [882589.289, -4924872.368, 3943729.418], GBT],
  ['GBT_pre_2021', 'gbt_pre_2021', [882589.65, -4924872.32, 3943729.348], GBT, 'gbt'],
  ['GB140', 'gb140 a g1', [882872.57, -4924552.73, 3944154.92], 'gb1402nist.clk nist2utc.clk'],
  ['GB853', 'gb853 b g8', [882315.33, -4925191.41, 3943414.05], 'gb8532nist.clk nist2utc.clk'],
  ['Arecibo', 'ao 3 arecebo', [2390487.08, -5564731.357, 1994720.633], ARECIBO],
  ['Arecibo_pre_2021', 'arecibo_pre_2021', OLD_ARECIBO, ARECIBO, 'ao'],
  ['Nancay', 'ncy f nc nançay', NANCAY, 'ncy2gps.clk'],
  ['NUPPI', 'ncyobs w', NANCAY, `ncyobs2obspm.clk ${PARIS}`],
  ['OP', 'obspm', NANCAY, PARIS],
  ['Effelsberg', 'eff g ef bonn effelsberg_pre_2021', EFFELSBERG, 'eff2gps.clk'],
  ['Effelsberg_Asterix', 'effix', EFFELSBERG, 'effix2gps.clk'],
  ['LEAP', 'leap', EFFELSBERG, 'leap2effix.clk effix2gps.clk'],
  ['WSRT', 'wsrt i ws we', [3828445.659, 445223.6, 5064921.5677], 'wsrt2gps.clk'],
  [
    'MeerKAT',
    'meerkat m mk',
    [5109360.133, 2006852.586, -3238948.127],
    'mk2utc.clk mk2utc_observatory.clk',
  ],
  // FAST's own figures of 2019. Those in older releases of tempo2 are 17 km away.
  ['FAST', 'fast k fa', [-1668557, 5506838, 2744934], 'time_fast.dat'],
  ['CHIME', 'chime y ch', [-2059166.313, -3621302.972, 4814304.113], 'chime2gps.clk'],
  ['GMRT', 'gmrt r gm', [1657059.36, 5797913.14, 2073026.71], 'gmrt2gps.clk'],
  [
    'VLA',
    'vla 6 c vl jvla',
    [-1601192, -5041981.4, 3554871.4],
    'vla2gps.clk vla2nist.clk nist2utc.clk',
  ],
  ['SRT', 'srt z sr', [4865182.766, 791922.689, 4035137.174], 'srt2gps.clk'],
];

/** These have clocks of their own, for which neither tempo2's collection nor the IPTA's has a file. */
export const UNCLOCKED_SITES: Located[] = [
  ['MOST_NS', 'mons', MOLONGLO],
  ['Nanshan', 'ns 5 uao', [228310.702, 4631922.905, 4367064.059]],
  ['Hartebeesthoek', 'hart hartrao', [5085442.78, 2668263.483, -2768697.034]],
  ['SKALow', 'skalow', [-2561233.118, 5085888.895, -2864153.978]],
  ['Narrabri', 'atca 2', [-4752329.7, 2790505.934, -3200483.747]],
  ['DSS_43', 'tid43', [-4460892.6, 2682358.9, -3674756]],
  ['Warkworth_30m', 'wark30m', [-5115425.6, 477880.31, -3767042.81]],
  ['Warkworth_12m', 'wark12m', [-5115324.399, 477843.305, -3767192.886]],
  ['MWA', 'mwa u mw', [-2559454.08, 5095372.14, -2849057.18]],
  ['KAT-7', 'k7', [5109943.105, 2003650.736, -3239908.32]],
  ['GRAO', 'grao', [6346273.531, -33779.713, 634844.945]],
  ['IAR1', 'iar1', [2765357.08, -4449628.98, -3625726.47]],
  ['IAR2', 'iar2', [2765322.49, -4449569.52, -3625825.14]],
  ['SHAO', 'shao s sh', [-2826711.951, 4679231.627, 3274665.675]],
  ['UTR-2', 'utr2', [3307865.236, 2487350.541, 4836939.784]],
  ['Pico_Veleta', 'pv v', [5088964, -301689.8, 3825017]],
  ['La_Palma', 'lap lapalma', [5327021.651, -1719555.576, 3051967.932]],
  ['Northern_Cross', 'northern_cross d bo medicina', [4461242.882, 919559.835, 4449633.22]],
  ['Hamburg', 'hamburg', [3788815.62, 1131748.336, 5035101.19]],
  ['MKIII', 'jbmk3 j', [383395.727, -173759.585, 5077751.313]],
  ['Tabley', 'tabley pickmere', [3817176.557, -162921.17, 5089462.046]],
  ['Darnhall', 'darnhall l', [3828714.504, -169458.987, 5080647.749]],
  ['Knockin', 'knockin', [3859711.492, -201995.082, 5056134.285]],
  ['Defford', 'defford n', [3923069.135, -146804.404, 5009320.57]],
  ['Cambridge', 'cam', [3919982.752, 2651.982, 5013849.826]],
  ['Acre', 'acre acreroad', [3573741.1, -269156.74, 5258407.3]],
  ['GB300', 'gb300 9 g3', [881856.58, -4925311.86, 3943459.7]],
  ['NRAO20', 'gb20', [883775.18, -4924398.84, 3944052.95]],
  ['GB_20m_XYZ', 'gb_20m_xyz g2', [883772.797, -4924385.598, 3944042.499]],
  ['VLA_site', 'vla_site v2', [-1601135.513, -5042005.481, 3554875.077]],
  ['LWA1', 'lwa1 x lw', [-1602196.6, -5042313.47, 3553971.51]],
  ['LWA_SV', 'lwasv ls', [-1531155.544, -5045324.305, 3579583.894]],
  ['Goldstone', 'gs', [-2353621.22, -4641341.52, 3677052.352]],
  ['ATA', 'ata hcro', [-2524263.18, -4123529.78, 4147966.36]],
  ['Princeton', 'princeton pr', [1288748.38, -4694221.77, 4107418.8]],
  ['Quabbin', 'quabbin qu', [1430913.35, -4495711.384, 4278113.975]],
  ['Algonquin', 'algonquin aro ar', [918091.647, -4346129.702, 4562012.861]],
  ['DRAO', 'drao dr', [-2058897.573, -3621371.265, 4814353.578]],
  ['CCERA', 'ccera', [1081906.02, -4358005.624, 4514986.161]],
];

/** Each of LOFAR's international stations, with the places of its high-band and low-band antennas. */
const LOFAR_STATIONS: [name: string, town: string, high: Vector, low: Vector][] = [
  ['DE601', 'ef', [4034101.901, 487012.401, 4900230.21], [4034038.635, 487026.223, 4900280.057]],
  ['DE602', 'uw', [4152568.416, 828788.802, 4754361.926], [4152561.068, 828868.725, 4754356.878]],
  ['DE603', 'tb', [3940296.126, 816722.532, 4932394.152], [3940285.328, 816802.001, 4932392.757]],
  ['DE604', 'po', [3796380.254, 877613.809, 5032712.272], [3796327.609, 877591.315, 5032757.252]],
  ['DE605', 'ju', [4005681.407, 450968.304, 4926457.94], [4005681.742, 450968.282, 4926457.67]],
  ['FR606', 'fr', [4324017.054, 165545.16, 4670271.072], [4323980.155, 165608.408, 4670302.803]],
  ['SE607', 'on', [3370272.092, 712125.596, 5349990.934], [3370287.366, 712053.586, 5349991.228]],
  ['UK608', 'uk', [4008462.28, -100376.948, 4943716.6], [4008438.796, -100310.064, 4943735.554]],
  ['DE609', 'nd', [3727218.128, 655108.821, 5117002.847], [3727207.778, 655184.9, 5117000.625]],
  ['FI609', 'fi', [2136819.194, 810039.576, 5935299.054], [2136833.225, 810088.74, 5935285.279]],
  ['PL610', 'bo', [3738462.921, 1148243.954, 5021710.38], [3738426.437, 1148186.814, 5021750.319]],
  ['PL611', 'la', [3850981.405, 1438994.507, 4860498.71], [3850974.511, 1439060.669, 4860478.711]],
  ['PL612', 'ba', [3551482.347, 1334203.229, 5110157.146], [3551479.173, 1334128.149, 5110178.896]],
  ['IE613', 'ie', [3801692.284, -528984.335, 5076957.63], [3801633.869, -529022.268, 5076996.892]],
  ['LV614', 'ir', [3183249.826, 1276801.434, 5359469.709], [3183318.573, 1276777.346, 5359434.837]],
];

/** These give their ToAs in UTC, or in GPS time, which is as good. */
export const UTC_SITES: Located[] = [
  ['LOFAR', 'lofar t lf', [3826577.462, 461022.624, 5064892.526]],
  ...LOFAR_STATIONS.flatMap(([name, town, high, low]): Located[] => [
    [name, `${town}lfr`, high],
    [`${name}HBA`, `${town}lfrhba`, high],
    [`${name}LBA`, `${town}lfrlba`, low],
    [`${name}LBH`, `${town}lfrlbh`, low],
  ]),
  // Unlike the other stations, this one has a place of its own under its bare name.
  ['LV614', 'irlfr', [3183649.314, 1276902.989, 5359264.71]],
  ['Ooty', 'ort or', [1442712.95, 6087044.73, 1251052.35]],
  ['NenuFAR', 'nenufar', [4323980.285, 165608.799, 4670302.65]],
  ['PS1', 'ps1 p ps', [-5461997.8, -2412559, 2243024]],
  ['MAGIC', 'magic', [5326878.797, -1719509.52, 3051884.518]],
  ['LST', 'lst', [5326832.763, -1719636.159, 3051795.191]],
  ['HESS', 'hess', [5622462.379, 1665449.232, -2505096.805]],
  ['HAWC', 'hawc', [-767864.422, -5987810.658, 2064148.573]],
  ['Virgo', 'virgo v1', [4546374.099, 842989.698, 4378576.962]],
  ['Hanford', 'lho h1', [-2161414.926, -3834695.179, 4600350.227]],
  ['Livingston', 'llo l1', [-74276.045, -5496283.72, 3224257.017]],
  ['GEO600', 'geo600 geohf', [3856309.949, 666598.956, 5019641.417]],
  ['KAGRA', 'kagra k1 lcgt', [-3777336.024, 3484898.411, 3765313.697]],
  ['Arecibo_UTC', 'aoutc', OLD_ARECIBO],
  ['AXIS', 'axi', [6378138, 0, 0]],
];

/** The letters that the programs give to different sites. */
export const DISPUTED_LETTERS: Record<string, { tempo: string; tempo2: string[] }> = {
  2: { tempo: 'quabbin', tempo2: ['atca'] },
  5: { tempo: 'princeton', tempo2: ['ns'] },
  6: { tempo: 'vla', tempo2: ['tid43'] },
  k: { tempo: 'fast', tempo2: ['tabley', 'knockin'] },
  p: { tempo: 'ps1', tempo2: ['lap'] },
  y: { tempo: 'chime', tempo2: ['jb'] },
};
