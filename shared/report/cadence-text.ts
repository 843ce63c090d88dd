import type { Cadence } from '../detect/cadence';
import { readable } from '../figures/units';

export function describeCadence({ bestDays, presentDays, isMeasured }: Cadence): string {
  return isMeasured
    ? `The best cadence is ${readable(bestDays, 2)} d; these ToAs are ${readable(presentDays, 2)} d apart.`
    : 'The timing noise is too weak to set a best cadence.';
}
