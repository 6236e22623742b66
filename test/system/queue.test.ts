import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { workspace } from '../support/cli.js';
import { freePort, listen, PASSWORD, PATIENCE, startRedis } from '../support/redis.js';
import { STUDY, STUDY_RUNS, storedLines, storedRuns } from '../support/studies.js';

const space = workspace({ 'study.json': JSON.stringify(STUDY) });
await space.firefly('template', 'plant');
const { port } = await startRedis();

test('two workers, one killed in mid-run, and a study killed and resumed, equal a local study', async () => {
  const queue = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  await space.firefly('study', 'study.json', '--output', 'local');
  // Each worker has an empty folder of its own, and so no instance files.
  const worker = () => workspace().launch(['worker', '--queue', queue, '--processes', 1]);
  const study = () => space.launch(['study', 'study.json', '--output', 'queued', '--queue', queue]);

  const [doomed, first] = [worker(), study()];
  await vi.waitFor(() => {
    expect(storedLines(space, 'queued').length).toBeGreaterThan(0);
    expect(doomed.seen.stderr).toMatch(/started .*ifacl.*\n$/);
  }, PATIENCE);
  for (const { child } of [doomed, first]) child.kill('SIGKILL');
  await first.done;

  const survivor = worker();
  const resumed = await study().done;
  expect(resumed.code).toBe(0);
  expect(storedRuns(space, 'queued')).toHaveLength(STUDY_RUNS);
  expect(storedRuns(space, 'queued')).toEqual(storedRuns(space, 'local'));

  survivor.child.kill('SIGTERM');
  expect((await survivor.done).code).toBe(0);
  const written = readdirSync(space.path('queued')).map((name) => space.read(`queued/${name}`));
  expect(JSON.stringify([written, resumed, first.seen, doomed.seen, survivor.seen])).not.toContain(PASSWORD);
});

test.each([
  [
    'nothing listens',
    async () => `redis://user:${PASSWORD}@127.0.0.1:${await freePort()}`,
    /cannot reach Redis at 127\.0\.0\.1:\d+: .*ECONNREFUSED/,
  ],
  [
    'the port stays silent',
    async () => `redis://:${PASSWORD}@127.0.0.1:${(await listen()).port}`,
    /cannot reach Redis.*does not answer/,
  ],
  ['the password is wrong', async () => `redis://:${PASSWORD}x@127.0.0.1:${port}`, /cannot reach Redis.*WRONGPASS/],
  ['the database is not there', async () => `redis://:${PASSWORD}@127.0.0.1:${port}/99`, /has no database 99/],
  ['so is one in the query', async () => `redis://:${PASSWORD}@127.0.0.1:${port}?db=99`, /has no database 99/],
  ['the database is a name', async () => `redis://:${PASSWORD}@127.0.0.1:${port}/firefly`, /must be a number/],
  ['the password is not encoded', async () => `redis://:${PASSWORD}%ff@127.0.0.1:${port}`, /percent-encoded/],
  ['the URL is none', async () => `http://:${PASSWORD}@127.0.0.1:${port}`, /must be a URL such as/],
])('says so when %s', async (_, address, message) => {
  const queue = await address();
  for (const outcome of await Promise.all([
    space.firefly('study', 'study.json', '--queue', queue),
    space.firefly('worker', '--queue', queue),
  ])) {
    expect(outcome.code).toBeGreaterThan(0);
    expect(outcome.stderr).toMatch(message);
    expect(outcome.stderr.trim().split('\n')).toHaveLength(1);
    expect(outcome.stdout + outcome.stderr).not.toContain(PASSWORD);
  }
});
