/** Reads, solves, writes and measures off the page's thread. */

import { TEMPLATE } from '../formats/sheets/template.js';
import { writeWorkbook } from '../formats/sheets/write-workbook.js';
import type { EarlierPlan, InputFile, Mapping, Problem, Progress, ReplanOptions, ResultFormat } from '../index.js';
import { formatProblem, formatResult, parsePlan, replan, solve } from '../index.js';
import { messageOf } from '../problem/errors.js';
import { browserPlatform } from '../solver/platform.js';
import type { OutputPlan } from '../solver/result.js';
import type { StudyConfig } from '../study/config.js';
import { formatMapping } from '../table-reader/mapping/mapping.js';
import { type SweepOptions, sweepThroughput, type ThroughputReport } from '../throughput/sweep.js';
import type { CompareUpdate } from './engine/comparing.js';
import { compareRuns } from './engine/comparing.js';
import { atIntervals } from './engine/intervals.js';
import { carry } from './engine/planning.js';
import { namesUnder, readSource, sortFiles } from './engine/reading.js';
import type { KeptPlan, Source } from './engine/source.js';

interface Context<Update> {
  signal: AbortSignal;
  update(update: Update): void;
}

const services = {
  sort: (files: File[]) => sortFiles(files),
  async read({ source, kept }: { source: Source; kept?: KeptPlan }) {
    const loaded = readSource(source);
    return { loaded, carried: loaded.problem && kept && carry(loaded.problem, kept, source.followed !== undefined) };
  },
  namesUnder: async ({ file, heading }: { file: InputFile; heading: string }) => namesUnder(file, heading),
  async openPlan({ problem, file }: { problem: Problem; file: InputFile }) {
    const { warnings, ...plan } = parsePlan(problem, file);
    return { plan, warnings, carried: carry(problem, { plan }) };
  },
  format: async ({ problem, plan, format }: { problem: Problem; plan: OutputPlan; format: ResultFormat }) =>
    formatResult(problem, plan, format),
  formatMapping: async (mapping: Mapping) => formatMapping(mapping),
  formatProblem: async (problem: Problem) => formatProblem(problem, 'json')[0].content,
  template: async () => writeWorkbook(TEMPLATE),
  solve(
    { problem, earlier, options }: { problem: Problem; earlier?: EarlierPlan; options: ReplanOptions },
    { signal, update }: Context<Progress>,
  ) {
    const isDue = atIntervals();
    const onProgress = (progress: Progress) => isDue() && update(progress);
    const watched = { ...options, signal, onProgress };
    return earlier ? replan(problem, earlier, watched) : solve(problem, watched);
  },
  compare: (
    { problem, config }: { problem: Problem; config: StudyConfig },
    { signal, update }: Context<CompareUpdate>,
  ) => compareRuns(problem, config, signal, update),
  benchmark: (
    options: SweepOptions,
    { signal, update }: Context<{ report: ThroughputReport; fraction: number; doing: string }>,
  ) =>
    sweepThroughput(browserPlatform, {
      ...options,
      signal,
      onProgress: (report, fraction, doing) => update({ report, fraction, doing }),
    }),
};

export type Services = typeof services;
export type Request = { service: keyof Services; argument: unknown } | 'stop';
export type Reply = { update: unknown } | { outcome: unknown } | { error: string };

const stop = new AbortController();
const reply = (message: Reply) => self.postMessage(message);

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  if (data === 'stop') return stop.abort();
  try {
    const context = { signal: stop.signal, update: (update: unknown) => reply({ update }) };
    reply({ outcome: await services[data.service](data.argument as never, context) });
  } catch (error) {
    reply({ error: messageOf(error) });
  }
};
