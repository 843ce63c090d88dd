import { Command, CommanderError } from 'commander';
import { InputError, quoted } from '#shared/base/input-error';
import { withRangeOptions, withReferenceOptions } from '../cli/options';
import type { Source } from '../files/read';

/** These may be texts, so they cannot go by way of a command line. */
const FILE_OPTIONS = ['ini', 'sections'];

function sourceOf(key: string, value: unknown): Source {
  if (typeof value === 'string' && value !== '') return value;
  const { text, name = key } = (value ?? {}) as Record<string, unknown>;
  if (typeof text === 'string' && typeof name === 'string') return { name, text };
  throw new InputError(`${key} must be a file's path, or { text }`);
}

function sourcesOf(input: unknown): Record<string, Source> {
  const given = Object.entries(input ?? {}).filter(([, value]) => value !== undefined);
  if (!['par,tim', 'project'].includes(String(given.map(([key]) => key).sort()))) {
    throw new InputError('the input must be { par, tim } or { project }');
  }
  return Object.fromEntries(given.map(([key, value]) => [key, sourceOf(key, value)]));
}

/** An option as it would be typed. */
function wordsFor(command: Command, key: string, value: unknown): string[] {
  const option = command.options.find((one) => one.attributeName() === key);
  if (!option) throw new InputError(`there is no option ${quoted(key)}`);
  const flag = `--${option.name()}`;
  if (typeof value === 'boolean') {
    if (option.required) throw new InputError(`${key} needs a value, not ${value}`);
    return value === option.negate ? [] : [flag];
  }
  if (!option.required && !option.optional) throw new InputError(`${key} must be true or false`);
  return Array.isArray(value) && value.length === 0 ? [] : [`${flag}=${value}`];
}

/** Reads a caller's options with the command's own parser, so that both take and refuse the same. */
export function flagsFor<Flags>(
  withOptions: (command: Command) => Command,
  input: unknown,
  options: object,
): Flags & { named: Source[] } {
  const command = withOptions(withReferenceOptions(withRangeOptions(new Command())))
    .exitOverride()
    .configureOutput({ outputError: () => undefined });
  const sources = sourcesOf(input);
  const words = Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined || value === null) return [];
    const own = wordsFor(command, key, value);
    if (!FILE_OPTIONS.includes(key)) return own;
    sources[key] = sourceOf(key, value);
    return [];
  });
  try {
    command.parse(words, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new InputError(error.message.replace(/^error: /, ''));
  }
  const { project, ...files } = sources;
  return { ...command.opts(), ...files, named: project ? [project] : [], quiet: true } as Flags & {
    named: Source[];
  };
}
