/** The gaps from `first` up to, but not including, `end`. */
export interface Segment {
  first: number;
  end: number;
}

export function segmentLength(gapCount: number): number {
  return Math.ceil(Math.sqrt(gapCount));
}

/** Cuts T gaps into √T runs. A state kept at each cut lets any run be worked out again. */
export function segmentsOf(gapCount: number): Segment[] {
  const length = segmentLength(gapCount);
  return Array.from({ length: Math.ceil(gapCount / length) }, (_, index) => ({
    first: index * length,
    end: Math.min(gapCount, (index + 1) * length),
  }));
}
