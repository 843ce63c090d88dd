import { gridOver } from '#shared/analysis/plan';
import type { SetUp } from '#shared/analysis/set-up';
import { InputError } from '#shared/base/input-error';
import { linesOf, parseNumber } from '#shared/formats/text';
import { fAt, fdotAt, type Model } from '#shared/hmm/model';

export const FIELD_LABELS = {
  fMin: 'lowest f',
  fMax: 'highest f',
  fStep: 'step in f',
  fdotMin: 'lowest ḟ',
  fdotMax: 'highest ḟ',
  fdotStep: 'step in ḟ',
  fromMjd: 'first MJD',
  toMjd: 'last MJD',
  sigma: 'σ',
  threshold: 'threshold',
};

export type Field = keyof typeof FIELD_LABELS;
export type FieldTexts = Record<Field, string>;

function shortText(value: number | undefined, digits: number, step = 0): string {
  if (value === undefined) return '';
  return Math.abs(value) < 1e-6 * step ? '0' : Number(value.toPrecision(digits)).toExponential();
}

/** The fewest digits that still end a range on this value, so that its exponent stays in view. */
function rangeEndText(last: number, step: number): string {
  const texts = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((digits) => shortText(last, digits, step));
  const shortfall = (text: string): number => (last - Number(text)) / step;
  return texts.find((text) => shortfall(text) > -1e-4 && shortfall(text) < 0.99) ?? String(last);
}

/** What the form shows: the user's choices, and where there are none, those of the last search. */
export function fieldTexts(setUp: SetUp, model: Model | undefined): FieldTexts {
  const grid = setUp.grid ?? model?.grid;
  return {
    fMin: shortText(grid?.fMin, 7, grid?.fStep),
    fMax: grid ? rangeEndText(fAt(grid, grid.fCount - 1), grid.fStep) : '',
    fStep: shortText(grid?.fStep, 7),
    fdotMin: shortText(grid?.fdotMin, 7, grid?.fdotStep),
    fdotMax: grid ? rangeEndText(fdotAt(grid, grid.fdotCount - 1), grid.fdotStep) : '',
    fdotStep: shortText(grid?.fdotStep, 7),
    fromMjd: String(setUp.fromMjd ?? ''),
    toMjd: String(setUp.toMjd ?? ''),
    sigma: shortText(setUp.sigma ?? model?.sigma, setUp.sigma ? 7 : 3),
    threshold: String(Number(setUp.threshold?.toPrecision(4))),
  };
}

/** The set-up with these edits. Emptying σ, a date or the threshold gives back its default. */
export function editedSetUp(setUp: SetUp, texts: FieldTexts, edits: Partial<FieldTexts>): SetUp {
  const textOf = (field: Field): string => linesOf(edits[field] ?? texts[field])[0].trim();
  const value = (field: Field): number => parseNumber(textOf(field), FIELD_LABELS[field]);
  const edited = { ...setUp };
  for (const field of Object.keys(edits) as Field[]) {
    if (field === 'fromMjd' || field === 'toMjd' || field === 'sigma' || field === 'threshold') {
      edited[field] = textOf(field) === '' ? undefined : value(field);
    } else {
      edited.grid = gridOver(
        [value('fMin'), value('fMax'), value('fStep')],
        [value('fdotMin'), value('fdotMax'), value('fdotStep')],
      );
    }
  }
  if (edited.sigma !== undefined && edited.sigma <= 0) throw new InputError('σ must be above zero');
  return edited;
}
