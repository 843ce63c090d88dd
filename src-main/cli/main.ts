import { CommanderError } from 'commander';
import { InputError } from '#shared/base/input-error';
import { fileError } from '../files/read';
import { program } from './program';
import { note } from './terminal';

const BAD_INPUT = 2;

let outputFailed = false;
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early, and that is no error.
  if (error.code === 'EPIPE' || outputFailed) return;
  outputFailed = true;
  note(`error: ${fileError('standard output', error).message}`);
  process.exitCode = BAD_INPUT;
});

/** Node would take a command that waits on nothing for one that has succeeded. */
function failUnfinished(): never {
  throw new Error('the command stopped before it had finished');
}
process.once('beforeExit', failUnfinished);

// Under Electron's Node, commander finds the arguments only if it is given them.
void program
  .parseAsync(process.argv)
  .catch((error: unknown) => {
    if (error instanceof InputError) note(`error: ${error.message}`);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
  })
  .finally(() => process.off('beforeExit', failUnfinished));
