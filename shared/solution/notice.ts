export type NoticeCode =
  | 'position'
  | 'offset'
  | 'dm'
  | 'orbit'
  | 'periodic'
  | 'half-turn'
  | 'spin-down-change'
  | 'early-recovery'
  | 'first-toas'
  | 'newest-toas';

/** Something besides glitches that is in the data, between two barycentric MJDs. */
export interface Notice {
  code: NoticeCode;
  start: number;
  end: number;
  /** What it is, and what was done about it. */
  text: string;
}

/** A step in f that the evidence leans to, but not enough for a candidate. */
export interface MarginalEvent {
  /** The barycentric MJDs on either side of its likeliest gap. */
  before: number;
  after: number;
  /** Against timing noise, as for the timing-noise veto. */
  lnB: number;
  deltaFHz: number;
  deltaFSdHz: number;
}
