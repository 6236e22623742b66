import { expect, test } from 'vitest';
import { formatProblem } from '../../src/api.js';
import { workspace } from '../support/cli.js';
import { LLVMPIPE, swiftShader } from '../support/drivers.js';
import { EDGE_CASES, randomProblem } from '../support/problems.js';

test('one thread, two threads, SwiftShader and llvmpipe give the same schedule', async () => {
  const { launch, write } = workspace();
  write('plant.json', formatProblem(randomProblem(EDGE_CASES.downtime), 'json')[0].content);
  const solve = async (more, env = {}) =>
    JSON.parse(
      (
        await launch(
          ['solve', 'plant.json', '--seed', 3, '--population', 5, '--iterations', 12, '--json', ...more],
          env,
        ).done
      ).stdout,
    );
  const { machines, history } = await solve(['--backend', 'cpu', '--threads', 1]);
  expect(history.length).toBeGreaterThan(1);
  expect(await solve(['--backend', 'cpu', '--threads', 2])).toMatchObject({ machines });
  for (const env of [swiftShader(), LLVMPIPE]) {
    const adapter = { name: expect.stringMatching(new RegExp(env.EXPECTED_ADAPTER, 'i')), software: true };
    expect(await solve(['--backend', 'webgpu'], env)).toMatchObject({ machines, adapter });
  }
});
