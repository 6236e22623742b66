/** `firefly inspect`: shows how tables are read, and saves the mapping. */
import type { Command } from 'commander';
import { readInput } from '../formats/read-problem.js';
import { writeAtomically } from '../node/files.js';
import { InputError, type PathOptions } from '../node/index.js';
import { problemFiles } from '../node/read-path.js';
import { describeMapping, describeReading, describeSample } from '../report/reading.js';
import { describeProblem } from '../report/summary.js';
import { formatMapping, withoutFixedStart } from '../table-reader/mapping/mapping.js';
import { splitReadOptions, takesProblem } from './options.js';
import { checkOutput } from './problem-outputs.js';
import { sayBeside, warn } from './terminal.js';

export function inspectCommand(program: Command): void {
  takesProblem(program.command('inspect').description('show how a file is read, and save that as a mapping'))
    .option('-o, --output <file>', 'save the mapping, to edit and to give as --mapping')
    .option('--json', 'print the mapping, and nothing else')
    .action(async (path: string, flags: PathOptions & { output?: string; json?: boolean }) => {
      const { reading: given } = splitReadOptions(flags);
      const output = flags.output ?? (flags.json ? '-' : undefined);
      if (output !== undefined) await checkOutput(output, path, { ...given, mapping: undefined });
      const say = sayBeside(flags.json ? '-' : output);
      const { files, warnings, options } = await problemFiles(path, given);
      const reading = readInput(files, options);
      const { problem } = reading;
      if ('mapping' in reading) say(describeMapping(reading.mapping));
      else if (output !== undefined) throw new InputError('this is not a table, and needs no mapping', { file: path });
      if (problem)
        say(`\n${problem.name}: ${describeProblem(problem)}\n${describeReading(problem)}\n${describeSample(problem)}`);
      warn([...warnings, ...('mapping' in reading ? reading.warnings : reading.problem.warnings)]);
      if (!('mapping' in reading)) return;
      for (const target of new Set([output, flags.json ? '-' : undefined])) {
        if (target !== undefined)
          await writeAtomically(
            target,
            formatMapping(given.startDate ? withoutFixedStart(reading.mapping) : reading.mapping),
          );
      }
      if (flags.output !== undefined) say(`\nSaved ${flags.output}`);
      if (reading.error) throw reading.error;
    });
}
