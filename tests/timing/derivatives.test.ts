// Each derivative against central differences of the residuals, as the par file is changed.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '#shared/base/random';
import { withChanges } from '#shared/formats/par-values';
import { Retiming } from '#shared/timing/retime';
import { loadText } from '../support/pulsars';

const { uniform } = seededRandom(1);
const TIM = `FORMAT 1\n${Array.from({ length: 40 }, (_, i) => {
  const mjd = (56500 + 25 * i + uniform(0, 20)).toFixed(9);
  return ` t${i} ${[430, 820, 1400][i % 3]} ${mjd} 1 ${i % 2 ? 'pks' : 'gbt'} -be ${i % 4 ? 'x' : 'y'}`;
}).join('\n')}\n`;

const EQUATORIAL = 'RAJ 07:34:56.7; DECJ -16:07:08.9; PMRA 12; PMDEC -25; PX 1.5';
const BASE = 'F0 3.25; F1 -1.5e-14; PEPOCH 57000; DM 50';
const KEPLER = 'PB 9.3; A1 12.5; T0 57001.2; ECC 0.3; OM 71';
const RATES = 'PBDOT 2e-12; XDOT 3e-13; EDOT 1e-14; OMDOT 0.05; GAMMA 0.002';
const CIRCULAR = 'A1 3.5; TASC 57001.2; EPS1 2e-5; EPS2 -1e-5';
/** Lines that say how to read the rest, and are not fitted. */
const SETTINGS = /^(PEPOCH|POSEPOCH|DMEPOCH|UNITS|BINARY|DM_SERIES|DMXR\d_\d+)$/;

const withPosition = (terms: string) => `${EQUATORIAL}; ${terms}`;
const MODELS = {
  'spin and position': withPosition('F2 1e-24; F3 1e-33; POSEPOCH 56800; UNITS TDB'),
  'ecliptic position': 'ELONG 118.3; ELAT -37.2; PMELONG 12; PMELAT -25; PX 1.5',
  dispersion: withPosition(
    'DMEPOCH 56900; DM1 0.01; DM2 0.002; DMX_0001 0.1; DMXR1_0001 56700; DMXR2_0001 56900; FD1 1e-4; FD2 -1e-5; NE_SW 6',
  ),
  'DM as a power series': withPosition('DM_SERIES POLY; DM1 0.01; DM2 0.002; DM3 0.001'),
  JUMPs: withPosition(
    'JUMP -be y 0.001; JUMP MJD 56800 57100 -0.002; JUMP TEL pks 0; JUMP FREQ 400 900 0.003',
  ),
  glitches: withPosition(
    'GLEP_1 56810.5; GLPH_1 0.1; GLF0_1 2e-6; GLF1_1 -1e-15; GLF2_1 1e-23; GLF0D_1 3e-7; GLTD_1 40; GLF0D2_1 1e-7; GLTD2_1 200; GLEP_2 57210.5; GLF0_2 1e-7',
  ),
  BT: withPosition(`BINARY BT; ${KEPLER}; ${RATES}`),
  DD: withPosition(
    `BINARY DD; ${KEPLER}; ${RATES}; M2 1.2; SINI 0.9; DR 1e-5; DTH 2e-5; A0 1e-5; B0 2e-5`,
  ),
  'rates in units of 1e-12': withPosition(`BINARY DD; ${KEPLER}; PBDOT 2; XDOT 0.3`),
  DDS: withPosition(`BINARY DDS; ${KEPLER}; M2 1.2; SHAPMAX 3`),
  DDGR: withPosition(`BINARY DDGR; ${KEPLER}; M2 1.2; MTOT 2.6; XOMDOT 0.001; XPBDOT 1e-12`),
  ELL1: withPosition(
    `BINARY ELL1; PB 1.7; ${CIRCULAR}; EPS1DOT 1e-15; EPS2DOT 2e-15; M2 0.3; SINI 0.95`,
  ),
  'orbital frequencies': withPosition(`BINARY ELL1; FB0 7e-6; FB1 1e-20; FB2 1e-28; ${CIRCULAR}`),
  "Kopeikin's terms": withPosition(`BINARY T2; ${KEPLER}; M2 0.3; KIN 65; KOM 110`),
};

/** Each parameter is moved until it shifts some residual by this much, a million times their rounding. */
const SHIFT_SECONDS = 1e-5;
/**
 * As in tempo2, a derivative leaves out that a delay also moves the ToA along the orbit, and changes the
 * Doppler shift: each is of order v/c, or 1e-4. That slows a fit's last step and does not move its end.
 */
const TOLERANCE = 1e-3;
/** That of a time of day in a double. It counts where a term is too small to give the full shift. */
const ROUNDING_SECONDS = 1.5e-11;

describe.each(Object.entries(MODELS))('%s', (_, terms) => {
  const lines = `${BASE}; ${terms}`.split('; ');
  const par = { name: 'a.par', text: `${lines.join('\n')}\n` };

  test('every term can be fitted, and its derivative is that of the residuals', async () => {
    const pulsar = await loadText(par.text, TIM);
    const timing = new Retiming(pulsar, par);
    const toas = pulsar.toas.map(({ pulseNumber }, i) => timing.toa(i, pulseNumber));
    let jumps = 0;
    const names = lines
      .map((line) => line.split(' ')[0].replace(/_0+/, '_'))
      .map((key) => (key === 'JUMP' ? `JUMP${++jumps}` : key))
      .filter((key) => !SETTINGS.test(key));

    for (const name of names) {
      const parameter = timing.parameters().find((one) => one.name === name);
      expect(parameter, name).toBeDefined();
      const derivatives = toas.map((toa, i) => parameter.derivative(toa, pulsar.geometries.get(i)));
      const largest = Math.max(...derivatives.map(Math.abs));
      const step = Math.min(SHIFT_SECONDS / largest, (parameter.linearRange ?? Infinity) / 50);
      const [below, above] = [-step, step].map((change) => {
        const changed = new Retiming(pulsar, withChanges(par, new Map([[name, change]])));
        return toas.map(({ pulseNumber }, i) => changed.toa(i, pulseNumber).residualSeconds);
      });
      const errors = derivatives.map((value, i) =>
        Math.abs((above[i] - below[i]) / (2 * step) - value),
      );
      const rounding = ROUNDING_SECONDS / (step * largest);
      expect(rounding, name).toBeLessThan(0.05);
      expect.soft(Math.max(...errors) / largest, name).toBeLessThan(TOLERANCE + rounding);
    }
  });

  test('retiming gives the residuals of reading the changed par file afresh', async () => {
    const pulsar = await loadText(par.text, TIM);
    const timing = new Retiming(pulsar, par);
    const changes = timing.parameters().map(({ name, derivative, linearRange = Infinity }) => {
      const sizes = pulsar.toas.map((toa, i) =>
        Math.abs(derivative(toa, pulsar.geometries.get(i))),
      );
      return [name, Math.min(1e-3 / Math.max(...sizes), linearRange / 50)] as const;
    });
    const changed = withChanges(par, new Map(changes));
    const [retiming, { toas }] = [new Retiming(pulsar, changed), await loadText(changed.text, TIM)];
    const retimed = toas.map(({ pulseNumber }, i) => retiming.toa(i, pulseNumber).residualSeconds);
    const apart = (others: typeof toas) =>
      Math.max(...others.map((toa, i) => Math.abs(retimed[i] - retimed[0] - toa.residualSeconds)));
    expect(apart(pulsar.toas)).toBeGreaterThan(1e-4);
    expect(apart(toas)).toBeLessThan(1e-9);
  });
});
