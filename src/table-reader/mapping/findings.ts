/** The questions, warnings and notes that come up while tables are read. */
import { groupBy } from '../../problem/collections.js';
import { InputError, locate, type Place } from '../../problem/errors.js';
import { type Corrections, flagsFor } from './corrections.js';

/** Two readings are plausible, and give different problems. */
export interface Question {
  /** With its place, and the flags that settle it. */
  message: string;
  about: string;
  place: Place;
  answers: { reading: string; options: Corrections }[];
}

/** An answer that a question offers. */
export type Offer = readonly [reading: string, options: Corrections];

/** Reading stopped at questions that only the user can answer. */
export class OpenQuestions extends InputError {
  constructor(readonly questions: readonly Question[]) {
    const [first, ...more] = questions;
    super(
      [first.message.slice(locate('', first.place).length), ...more.map(({ message }) => message)].join('\n'),
      first.place,
    );
  }
}

/** Opens the one note that is no assumption. */
export const NOT_USED = 'Not used in planning:';

const MOST_FAULTS = 20;
/** More warnings of one kind than this are folded into one. */
const MOST_ALIKE = 8;
const NAMES_IN_A_FOLD = 30;

/** What comes up while tables are read, so that one run can report all of it. */
export class Findings {
  /** How the tables were understood, where that is worth a line in the summary. */
  readonly notes: string[] = [];
  readonly questions: Question[] = [];
  private readonly faults = new Map<string, InputError>();

  constructor(readonly warnings: string[]) {}

  warn(reason: string, place: Place): void {
    this.warnings.push(locate(reason, place));
  }

  /** The first answer should be the likelier one. */
  ask(about: string, place: Place, ...answers: Offer[]): void {
    const ways = answers.map(([reading, options]) => `${reading} (${flagsFor(options)})`);
    const offer =
      ways.length > 1 ? `: either ${ways.join(', or ')}. Add the option that holds` : `. Add the option if ${ways[0]}`;
    if (this.questions.some((asked) => asked.message === locate(about + offer, place))) return;
    this.questions.push({
      message: locate(about + offer, place),
      about,
      place,
      answers: answers.map(([reading, options]) => ({ reading, options })),
    });
  }

  /** Keeps a bad cell's error for later, and lets any other through. */
  fault(error: unknown): void {
    if (!(error instanceof InputError) || this.faults.size > MOST_FAULTS) throw error;
    this.faults.set(error.message, error);
    if (this.faults.size > MOST_FAULTS) this.stopAtFaults();
  }

  attempt<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      this.fault(error);
      return undefined;
    }
  }

  /** @throws InputError with every fault so far, or else OpenQuestions. */
  stopIfUnsettled(): void {
    if (this.faults.size > 0) this.stopAtFaults();
    if (this.questions.length > 0) throw new OpenQuestions(this.questions);
  }

  private stopAtFaults(): never {
    const [first, ...more] = [...this.faults.values()].slice(0, MOST_FAULTS);
    const lines = [first.reason, ...[...more, ...this.questions].map(({ message }) => message)];
    if (this.faults.size > MOST_FAULTS) lines.push(`There are more than these ${MOST_FAULTS}.`);
    throw new InputError(lines.join('\n'), first.place);
  }
}

/** Warnings that differ only in names and numbers become one, which lists the names. */
export function foldWarnings(warnings: readonly string[]): string[] {
  const QUOTED = /"(?:[^"\\]|\\.)*"/g;
  const kindOf = (warning: string) => warning.replace(QUOTED, '""').replace(/\d+( \([A-Z]+\))?|\(--.*/g, '');
  const kinds = groupBy([...new Set(warnings)], kindOf);
  return [...kinds.values()].flatMap((alike) => {
    if (alike.length <= MOST_ALIKE) return alike;
    const names = alike.slice(1).flatMap((warning) => warning.replace(/sheet "[^"]*"/, '').match(QUOTED)?.[0] ?? []);
    const listed = names.slice(0, NAMES_IN_A_FOLD).join(', ') + (names.length > NAMES_IN_A_FOLD ? ' and so on' : '');
    return [`${alike[0]}. The same holds for ${alike.length - 1} more${listed && `: ${listed}`}`];
  });
}
