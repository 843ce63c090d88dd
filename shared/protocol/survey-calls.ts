import { baseName } from '../base/wording';
import { listPairs, readPair, type Listing, type SurveyFolder } from '../survey/pairs';
import type { CallHandlers, ListedFolder } from './channels';

/** Looks into the folder as it is now. */
export type OpenFolder = () => Promise<SurveyFolder>;

/** `choose` asks the user for a folder. The window can read its pairs, and nothing else. */
export function surveyCalls(
  choose: () => Promise<OpenFolder | null>,
): CallHandlers<'chooseSurvey' | 'relistSurvey' | 'readSurveyPair'> {
  const known: { open: OpenFolder; folder: SurveyFolder; listing: Listing }[] = [];
  const knownAs = (id: number): (typeof known)[number] => {
    if (!known[id]) throw new Error('unknown folder');
    return known[id];
  };
  async function list(open: OpenFolder): Promise<ListedFolder> {
    const folder = await open();
    const listing = await listPairs(folder);
    const id = known.push({ open, folder, listing }) - 1;
    return { ...listing, id, name: baseName(folder.label) || folder.label };
  }
  return {
    async chooseSurvey() {
      const open = await choose();
      return open && list(open);
    },
    relistSurvey: (id) => list(knownAs(id).open),
    readSurveyPair({ id, index }) {
      const { folder, listing } = knownAs(id);
      if (!listing.pairs[index]) throw new Error('unknown pair');
      return readPair(folder, listing.pairs[index]);
    },
  };
}
