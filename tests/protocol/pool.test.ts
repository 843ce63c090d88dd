import { expect, test } from 'vitest';
import { InputError } from '#shared/base/input-error';
import { CancelledError } from '#shared/protocol/messages';
import { WorkerPool } from '#shared/protocol/pool';
import { settingsFrom } from '#shared/protocol/settings';

function poolOf(size: number) {
  const workers = [];
  const pool = new WorkerPool(
    (events) => {
      const worker = {
        ...events,
        got: [],
        killed: false,
        answer: (value) => events.onMessage({ outcome: { value } }),
      };
      workers.push(worker);
      return { send: (message) => worker.got.push(message), kill: () => (worker.killed = true) };
    },
    () => size,
  );
  return { pool, workers };
}

test('the pool runs no more at once than its size, and the rest in turn', async () => {
  const { pool, workers } = poolOf(2);
  const results = ['a', 'b', 'c'].map((message) => pool.run(message));
  expect(workers.map(({ got }) => got)).toEqual([['a'], ['b']]);
  workers[1].answer('B');
  workers[1].answer('C');
  workers[0].answer('A');
  expect(await Promise.all(results)).toEqual(['A', 'B', 'C']);
});

test('work goes back to the worker that had its key', () => {
  const { pool, workers } = poolOf(2);
  for (const key of ['x', 'y']) void pool.run(key, { key });
  for (const worker of workers) worker.answer(null);
  void pool.run('again', { key: 'y' });
  expect(workers[1].got).toEqual(['y', 'again']);
});

test('cancelling ends running work with its worker, drops waiting work, and harms nothing else', async () => {
  const { pool, workers } = poolOf(1);
  const [first, second] = [new AbortController(), new AbortController()];
  const results = [
    pool.run('a', { signal: first.signal }),
    pool.run('b', { signal: second.signal }),
    pool.run('c'),
  ];
  second.abort();
  first.abort();
  workers[1].answer('C');
  expect(workers.map(({ got, killed }) => [got, killed])).toEqual([
    [['a'], true],
    [['c'], false],
  ]);
  expect(
    (await Promise.allSettled(results)).map((result) => result.reason?.constructor ?? result.value),
  ).toEqual([CancelledError, CancelledError, 'C']);
});

test('a worker that dies fails its work and is replaced, and bad input keeps its kind', async () => {
  const { pool, workers } = poolOf(1);
  const [dying, next] = [pool.run('a'), pool.run('b')];
  workers[0].onExit('exit code 9');
  workers[1].onMessage({ outcome: { failure: { kind: 'input', message: 'a.tim, line 2: no' } } });
  await Promise.all([
    expect(dying).rejects.toThrow(/stopped unexpectedly \(exit code 9\)/),
    expect(next).rejects.toBeInstanceOf(InputError),
  ]);
});

test('one damaged setting does not cost the others', () => {
  const settings = settingsFrom({ clockDir: '/clocks', cores: -3, theme: 'dark', ephemeris: 7 });
  expect(settings).toEqual({
    clockDir: '/clocks',
    catalogue: null,
    cores: null,
    theme: 'dark',
    ephemeris: null,
  });
});

test('urgent work passes the queue, and takes one worker over the cap but no more', () => {
  const { pool, workers } = poolOf(1);
  for (const message of ['a', 'b']) void pool.run(message);
  for (const message of ['x', 'y']) void pool.run(message, { urgent: true });
  expect(workers.map(({ got }) => got)).toEqual([['a'], ['x']]);
  workers[0].answer(null);
  workers[1].answer(null);
  expect(workers.map(({ got }) => got)).toEqual([['a', 'y'], ['x']]);
});
