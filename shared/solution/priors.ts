// Every prior and threshold by which the solution is chosen, each with its reason. Odds are natural
// logarithms. What only bounds the work of a proposer, and so cannot make an edit win, stays beside it.
import { DAY_SECONDS } from '../time/mjd';

export const LN_ODDS = {
  /**
   * That there is a glitch anywhere in the data. Real noise has heavier tails than the model's, so
   * this is lower than the true odds.
   */
  firstGlitch: -3,
  /** A pulsar that has glitched once is likely to do so again. */
  furtherGlitch: -1.5,
  /** Anti-glitches are known in a handful of magnetars, against hundreds of glitches. */
  antiGlitch: -3,
  /** That the phase steps at a glitch, as it seems to after a recovery too fast to be seen. */
  phaseStepAtGlitch: -3,
  /** That a recovery is given as measured. Timing noise imitates a weak one. */
  recovery: -3,
  /** That there is one all the same, for the intervals: about one glitch in four shows a recovery. */
  unresolvedRecovery: -1,
  /** A recovery that speeds the pulsar up is a delayed spin-up, seen in few but the Crab's largest. */
  risingRecovery: -2,
  /** That the data begin while the pulsar recovers from a glitch. */
  earlierGlitch: -2,
  /** An offset that the par file lacks: as rare as a first glitch, or any glitch could be one. */
  offset: -3,
  /** That one of the par file's parameters is wrong, though it is not flagged. There are a dozen. */
  parameter: -3,
  /** A planet, or precession: a few are known among a thousand timed pulsars. */
  wave: -6,
  /** That phase connection is lost in a gap. It must be rarer than a glitch of any size there. */
  break: -14,
};

/** The ln B at which a glitch is as likely as not. */
export const COHERENT_THRESHOLD = -LN_ODDS.firstGlitch;

export const GLITCH = {
  /** |Δf| is log-uniform over the seven decades that catalogues span, which is this many e-folds. */
  sizeEFolds: 16,
  /** Δf/f has never passed this, nor Δf this share of 30 Hz. */
  largestFraction: 1e-4,
  fastestHz: 30,
  /** Δḟ is typically a few per mille of ḟ, plus Δf over about three years. Its tails are Cauchy's. */
  fdotFraction: 0.003,
  fdotSeconds: 1000 * DAY_SECONDS,
  /** A switch in ḟ alone is log-uniform from 0.1% to all of ḟ, of either sign, and as likely as a glitch. */
  switchEFolds: 14,
  /** With fewer sessions than this on a side, a glitch cannot be told from one bad ToA. */
  sideSessions: 2,
};

export const RECOVERY = {
  /** Vela needs three, and no data have asked for more. */
  most: 3,
  /** |Δf_d| is log-uniform over three decades, up to about twice the step that the ToAs show. */
  sizeEFolds: 7,
  largestShare: 2,
  /** Of a glitch before the data no step is seen. It is then up to this share of f, as in Vela's largest. */
  earlyFraction: 1e-6,
  /** τ is log-uniform. Under this share of the gap a recovery is a step in the phase. */
  leastGapShare: 0.25,
  /** At the start of the data, under this share it is one outlier. */
  leastEarlyGapShare: 1,
  /** Over this share of the data that follow, it is a step in ḟ. */
  mostSpanShare: 0.5,
  /** Two with times nearer than this factor are one. */
  distinctRatio: 2.5,
  /** Each needs this many sessions after the glitch, or it would fit anything. */
  sessions: 6,
};

/** An outlier or an offset is log-uniform in size over about two decades, of either sign. */
export const DISPLACEMENT_E_FOLDS = 10;

/** Red noise makes a cycle or two of its own, so a wave must make this many. */
export const LEAST_WAVE_CYCLES = 2.5;

/** The share of outliers has a beta prior, as if one had been seen among 200 ToAs. */
export const OUTLIERS = { seen: 1, among: 200 };

export const NOISE = {
  /**
   * Each walk's prior is uniform in a power of the frequency at which it meets the white noise. For model
   * selection it is nearly uniform in log σ, so that strong noise earns nothing by standing in for a glitch.
   * That would make intervals too narrow where no noise shows, so theirs leans to the most that is allowed.
   */
  crossoverPower: { selection: 0.2, intervals: 1.5 },
  /** A walk that moves the phase by less than this many errors over the span could never be seen. */
  leastErrors: 0.1,
  /** One that moves it by more than this in a typical gap leaves no phase connection. */
  mostTurns: 1,
  /** The errors as given weigh as one ToA, which keeps an EFAC finite where red noise hides the white. */
  efacPoints: 1,
  /** An EQUAD of under this many typical errors changes no variance by over a per cent. */
  leastEquadErrors: 0.1,
  /** A backend or band with fewer observations than this cannot fix an EFAC and EQUAD of its own. */
  groupObservations: 8,
  /** The slopes that are reported: from a walk in the phase to steeper than any pulsar's. */
  betaRange: [2, 10],
};

export const CONNECTION = {
  /** A cubic and a noise need this many sessions. */
  leastSessions: 7,
  /** Where the noise leaves a gap's turns this unsure, one time in ten they would be miscounted. */
  unsureTurns: 0.3,
  /** A ToA with an error this large says nothing of the phase. */
  vagueTurns: 0.5,
  /** A par file that keeps phase connection has no term that is out by more than about this. */
  parameterTurns: 0.5,
};

/** What the beam pays for each way of carrying on. It only proposes, so these need be no better than rough. */
export const BEAM_LN_ODDS = {
  /** One ToA in a hundred. */
  outlier: -4.6,
  /** One gap in 150, before the size is chosen. */
  glitch: -5,
  /** It has no recoveries, so it takes one for a spell of stronger noise. */
  recovery: -1.5,
  /** The timing noise changes by a factor of four about once in twelve ToAs, and the white once in fifty. */
  redChange: -2.5,
  whiteChange: -4,
  /** Connection is found again, at a spin that is yet to be chosen. */
  start: -4,
  /** A spin from another pass is charged about what finding it among all others would have cost. */
  givenSpin: -10,
  /** Some numbering fits even random phases a little, so staying lost earns this at each ToA. */
  stayingLost: 0.4,
  /** Between frequent glitches the true numbering earns no more than that, so a bold pass is charged for staying lost. */
  stayingLostIfBold: -0.5,
};

export const NOTICE = {
  /** Over all the parameters and ends of a thousand pulsars, noise alone seldom reaches this. */
  sigmas: 5,
  /** An outlier this far out is about half a turn out. A quarter of random phases are, so it takes a few. */
  halfTurns: 0.37,
  leastHalfTurns: 3,
};

/** Rivals whose odds are within this of each other cannot be told apart: about twenty to one. */
export const RIVAL_NATS = 3;

/** Observers' epochs and sizes differ from ours by up to this, where both mean one glitch and one alias. */
export const SAME_GLITCH = { days: 10, sizeShare: 0.1 };

/** With an ini file, the HMM's gap stands unless the solution is this much against it. */
export const MISPLACED_NATS = 5;

export const DOUBT = {
  /** In simulations, miscounted glitches had a ToA nearby predicted worse than this, and the others not. */
  predictionTurns: 0.06,
  /** The gap and the count are promised as surely as the 90% intervals are. */
  leastShare: 0.9,
  /** The phase, f and ḟ take three sessions to fix, and two more to check. */
  leastSessions: 5,
  /** Real noise has heavy tails, so a glitch must pass the timing-noise veto by this much to be sure. */
  marginNats: 4,
  /** One anti-glitch may be real. More, within this factor of a step's size, make it one of a crowd. */
  leastFalls: 2,
  likeRatio: 3,
  /** An alias this many times the size would have to lie on the schedule's rhythm by a rare chance. */
  aliasRatio: 300,
  /** Few real glitches lie this near to the schedule's rhythm, and every step in the phase that passes for one does. */
  rhythmShare: 0.01,
  /** A pulsar that is unseen for this many typical gaps may have been off. */
  absenceGaps: 15,
  /** Intermittent pulsars spin down 30% to 60% more slowly while off, and may be off for only part of a gap. */
  leastSlowing: 0.1,
  /** A clock that gains under a second in four months, as a step in Δf/f. */
  clockRate: 1e-7,
};

export const largestStepHz = (frequencyHz: number): number =>
  GLITCH.largestFraction * Math.min(frequencyHz, GLITCH.fastestHz);
