// Text that pdfLaTeX sets as it is, with no package.

const MATHS_SIGNS = 'αβγδεζηθικλμµνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≈≤≥±×→⊙…';
const MATHS_NAMES =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu mu nu xi pi rho
  sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega
  approx le ge pm times to odot ldots`.split(/\s+/);

/** What TeX would obey, and the symbols of this field that pdfLaTeX does not know. */
const REPLACEMENTS = new Map<string, string>([
  ...[...'&%$#_{}'].map((sign) => [sign, `\\${sign}`] as const),
  ...[...'<>|'].map((sign) => [sign, `$${sign}$`] as const),
  ...MATHS_NAMES.map((name, i) => [MATHS_SIGNS[i], `$\\${name}$`] as const),
  ...[...'⁰¹²³⁴⁵⁶⁷⁸⁹⁻'].map((sign, i) => [sign, `$^{${'0123456789-'[i]}}$`] as const),
  ['ḟ', '$\\dot f$'],
  ['°', '$^\\circ$'],
  ['\\', '\\textbackslash{}'],
  ['~', '\\textasciitilde{}'],
  ['^', '\\textasciicircum{}'],
  ['−', '$-$'],
  ['–', '--'],
  ['—', '---'],
]);

/** ASCII, and the letters and quotation marks that LaTeX's default fonts have. */
const SETTABLE = /[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿĆćČčĚěĞğŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹ-ž‘’“”]/;

/** Any other character would stop pdfLaTeX, and is given by its number. */
const settable = (sign: string): string =>
  SETTABLE.test(sign) ? sign : `(U+${sign.codePointAt(0)?.toString(16).toUpperCase()})`;

/** A user's text on one line, with nothing in it that TeX would run. */
export function latexText(text: string): string {
  const flat = text
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return [...flat].map((sign) => REPLACEMENTS.get(sign) ?? settable(sign)).join('');
}

/** With a true minus sign in its declination. */
export const latexPulsarName = (name: string): string =>
  latexText(name.replace(/(?<=\d{4})-(?=\d\d)/, '−'));
