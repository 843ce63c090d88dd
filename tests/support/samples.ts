export const PAR = `PSRJ J1234-5678
RAJ 12:34:56.7 1 0.001
DECJ -56:07:08.9
F0 3.25 1 1e-12
F1 -1.5e-14
PEPOCH 57000
DM 50
UNITS TDB
`;

export const TIM = `FORMAT 1
 a 1400 57000.123456789012345 10 hob -be x
 b 700 57010.223456789012345 20 hob -be y -to -0.5
 c 1400 57100.323456789012345 30 hob -be x
`;

export const INI = `[doi]
freq_min = -2e-8
freq_max = 1.5e-7
dfreq = 1e-9
fdot_min = -1e-14
fdot_max = 1e-14
dfdot = 2e-15
`;

export const CLOCK_FOLDER = {
  'observatories.dat': '6378138 -10.5 0 BACKYARD yard\n',
  aliases: 'yard y2\n',
  'yard.clk': '# UTC(yard) UTC\n56000 1.5e-03\n57050.5 -2.5e-03\n58000 1.0e-03\n',
};

/** With the first line that the IPTA's has. */
export const GPS_CLOCK = '# UTC(GPS) UTC(USNO)\n50000 0.000001\n60000 0.000001\n';

export const TEMPO_CLOCK = `   MJD       EECO-REF    NIST-REF NS      DATE    COMMENTS
=========    ========    ======== ==    ========  ========
56000.000       0.000     500.000 k
60000.000       0.000     500.000 k
`;
