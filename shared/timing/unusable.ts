// A few rows that no fit could use should not refuse decades of data.
import { InputError, located, quoted, type Place } from '../base/input-error';
import { counted } from '../base/wording';
import type { TimEntry } from '../formats/tim';
import { isMisplaced, type Site } from './sites';

export class UnusableRows {
  private readonly byCause = new Map<string, { place: Place; count: number }>();
  private total = 0;

  /** Whether a row can be used, with its error after every EFAC and EQUAD. One that cannot is noted. */
  check({ site: name, place }: TimEntry, errorUs: number, site: Site): boolean {
    const cause = isMisplaced(site)
      ? `the list of sites does not put ${quoted(name)} on the Earth's surface. Give its ITRF X, Y and Z, in metres, in observatories.dat`
      : errorUs === 0 && 'the ToA error is 0 µs; it must be above zero';
    if (!cause) return true;
    const rows = this.byCause.get(cause) ?? { place, count: 0 };
    this.byCause.set(cause, { ...rows, count: rows.count + 1 });
    this.total++;
    return false;
  }

  /** One for each cause. Where most rows are unusable it is the file that is wrong, and that is an error. */
  warningsAmong(toaCount: number): string[] {
    return [...this.byCause].map(([cause, { place, count }]) => {
      if (2 * this.total > toaCount) throw new InputError(cause, place);
      return located(place, `${cause}. For that, ${counted(count, 'ToA')} left out of every fit.`);
    });
  }
}
