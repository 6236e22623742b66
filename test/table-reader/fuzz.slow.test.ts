import { expect, test } from 'vitest';
import { mutatedInput } from '../../bench/mutations.js';
import { InputError, parseProblem } from '../../src/api.js';

test('a mutated input gives a problem or an input error', () => {
  let read = 0;
  for (let seed = 0; seed < 800; seed++) {
    const { files, options } = mutatedInput(seed);
    try {
      read += Number(parseProblem(files, options).jobCount > 0);
    } catch (error) {
      expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
    }
  }
  expect(read).toBeGreaterThan(80);
});
