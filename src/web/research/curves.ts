/** The best makespan or tardiness against time for one or more runs, above the lower bound. */

import { useMemo } from 'preact/hooks';
import uPlot from 'uplot';
import type { Progress, Result } from '../../index.js';
import { seriesColour } from '../../report/style.js';
import type { SwarmAim } from '../../search/firefly/brightness.js';

type Point = [seconds: number, figure: number];

const HEIGHT = 240;
const GREY = '#808894';

class Curves {
  private plot?: uPlot;
  private aim: SwarmAim = 'makespan';
  private lines: Point[][] = [];
  /** The moments at which the bound rose. */
  private bounds: Point[] = [];

  constructor(private readonly holder: HTMLElement) {
    new ResizeObserver(() => this.plot?.setSize({ width: holder.clientWidth, height: HEIGHT })).observe(holder);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.plot?.redraw(false, true));
  }

  reset(names: readonly string[], aim: SwarmAim = 'makespan'): void {
    this.aim = aim;
    this.plot?.destroy();
    this.lines = names.map(() => []);
    this.bounds = [];
    const lineStyle = { stroke: 'rgba(128,136,148,0.2)', width: 1 };
    const axis = { stroke: () => getComputedStyle(this.holder).color, grid: lineStyle, ticks: lineStyle };
    const steps = uPlot.paths.stepped?.({ align: 1 });
    const options: uPlot.Options = {
      width: this.holder.clientWidth,
      height: HEIGHT,
      scales: { x: { time: false } },
      axes: [
        { ...axis, label: 'seconds' },
        { ...axis, label: aim, size: 60 },
      ],
      legend: { live: false },
      series: [
        { label: 'seconds' },
        ...names.map((label, index) => ({
          label,
          stroke: seriesColour(index),
          width: 2,
          paths: steps,
          spanGaps: true,
          points: { show: false },
        })),
        { label: 'lower bound', stroke: GREY, dash: [6, 4], paths: steps, points: { show: false } },
      ],
    };
    this.plot = new uPlot(options, [[]], this.holder);
  }

  extend(line: number, progress: Progress): void {
    const { seconds, lowerBound, [this.aim]: best } = progress;
    if (seconds < (this.lines[line].at(-1)?.[0] ?? 0)) this.lines[line] = [];
    const points = this.lines[line];
    if (best === undefined) return;
    // Of a flat stretch only the ends matter.
    if (points.at(-2)?.[1] === best) points.pop();
    points.push([seconds, best]);
    this.draw(seconds, this.aim === 'makespan' ? lowerBound : (progress.objectiveBound ?? -1));
  }

  /** Without a result, the line goes. */
  finish(line: number, result?: Omit<Result, 'machines'>): void {
    const moments = result ? [...result.history, result] : [];
    this.lines[line] = moments.map((moment) => [moment.seconds, moment[this.aim] ?? 0]);
    this.draw(result?.seconds ?? 0, (this.aim === 'makespan' ? result?.lowerBound : result?.objectiveBound) ?? -1);
  }

  private draw(seconds: number, lowerBound: number): void {
    const { bounds } = this;
    if (lowerBound > (bounds.at(-1)?.[1] ?? -1)) bounds.push([bounds.length > 0 ? seconds : 0, lowerBound]);
    const times = [...new Set([...bounds, ...this.lines.flat()].map(([time]) => time))].sort((a, b) => a - b);
    const columns = this.lines.map((points) => {
      const at = new Map(points);
      return times.map((time) => at.get(time) ?? null);
    });
    this.plot?.setData([
      times,
      ...columns,
      times.map((time) => bounds.findLast(([from]) => from <= time)?.[1] ?? null),
    ]);
  }
}

/** A plot, and the ref for the element that is to hold it. */
export function useCurves() {
  return useMemo(() => {
    const holder = document.createElement('div');
    return { curves: new Curves(holder), mount: (parent: HTMLElement | null) => parent?.append(holder) };
  }, []);
}
