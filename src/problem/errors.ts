/** The errors that users see, with their places in the input. */

/** Where in the user's input something was found. Lines, rows and columns count from 1. */
export interface Place {
  file?: string;
  sheet?: string;
  line?: number;
  row?: number;
  column?: number;
  /** A path into a JSON document, such as `jobs[3].time`. */
  path?: string;
}

export function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + ((column - 1) % 26));
  return column > 26 ? columnLetters(Math.floor((column - 1) / 26)) + letter : letter;
}

export function describePlace({ file, sheet, line, row, column, path }: Place): string {
  return [
    file,
    sheet !== undefined && `sheet "${sheet}"`,
    line && `line ${line}`,
    row && `row ${row}`,
    column && (line ? `column ${column}` : `column ${column} (${columnLetters(column)})`),
    path,
  ]
    .filter(Boolean)
    .join(', ');
}

export function locate(reason: string, place: Place): string {
  const where = describePlace(place);
  return where ? `${where}: ${reason}` : reason;
}

/** A file or an option is wrong, ambiguous or beyond a limit. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place: Place = {},
  ) {
    super(locate(reason, place));
  }
}

/** A schedule breaks a rule of its problem. */
export class ScheduleError extends Error {
  override readonly name = 'ScheduleError';
}

/** No schedule was found that avoids the forbidden changeovers. */
export class InfeasibleError extends Error {
  override readonly name = 'InfeasibleError';

  /**
   * @param proven True when no such schedule exists, false when the search only failed to find one.
   * @param conflict A sentence that names the jobs and machines in the way.
   */
  constructor(
    readonly proven: boolean,
    conflict?: string,
  ) {
    const [verdict, advice] = proven
      ? ['No schedule avoids the forbidden changeovers.', 'Allow more changeovers or more machines.']
      : [
          'Found no schedule that avoids the forbidden changeovers.',
          'One may exist: allow more time, or more changeovers.',
        ];
    super([verdict, conflict, advice].filter(Boolean).join(' '));
  }
}

/** The back end that was asked for cannot run. */
export class BackendError extends Error {
  override readonly name = 'BackendError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Quotes users' text for a message: shortened, and with control characters escaped. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);

/** Gives undefined for bad input, where whoever reads it for good will report that. */
export function orUndefined<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function listed(names: readonly string[], most = 12): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
