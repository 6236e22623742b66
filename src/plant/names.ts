/** Names as users write them: matched loosely, with a hint at the nearest. */
import { distance } from 'fastest-levenshtein';
import { describePlace, InputError, type Place, quote } from '../problem/errors.js';

/** What is left of a name when letter case, stray spaces and the Unicode form of accents are set aside. */
export function looseKey(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/[\u200b\u2060\ufeff\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase()
    .toUpperCase()
    .toLowerCase();
}

export function nearestName(name: string, candidates: Iterable<string>): { name: string; edits: number } | undefined {
  const start = (text: string) => looseKey(text.slice(0, 100));
  let nearest: { name: string; edits: number } | undefined;
  for (const candidate of candidates) {
    const edits = distance(start(name), start(candidate));
    if (!nearest || edits < nearest.edits) nearest = { name: candidate, edits };
  }
  return nearest;
}

export function nearestHint(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest ? `; the nearest is ${quote(nearest.name)}` : '';
}

export const NOT_FOUND = -1;

const WHOLE_NUMBER = /^\d+([.,]0{1,2})?$/;

/** 004711 and 4711.0 are 4711: spreadsheets and data frames drop and add such zeros. */
const withoutZeros = (name: string) => (WHOLE_NUMBER.test(name) ? name.replace(/^0+(?=\d)|[.,]0+$/g, '') : name);

/** What cells are compared by. */
export const keyOf = (name: string) => withoutZeros(looseKey(name));

/** The jobs, machines or families of a problem, in input order, each with the place where it was first named. */
export class Names {
  readonly list: string[] = [];
  readonly places: Place[] = [];
  private readonly byKey = new Map<string, number>();
  private readonly byNumber = new Map<string, number>();
  /** Spares long tables from normalising the same spelling again and again. */
  private readonly bySpelling = new Map<string, number>();

  constructor(readonly kind: 'job' | 'machine' | 'family' | 'product') {}

  static of(kind: Names['kind'], names: readonly string[]): Names {
    const known = new Names(kind);
    for (const name of names) known.add(name, {});
    return known;
  }

  get length(): number {
    return this.list.length;
  }

  find(name: string): number {
    const known = this.bySpelling.get(name);
    if (known !== undefined) return known;
    const index = this.byKey.get(looseKey(name));
    if (index !== undefined) this.bySpelling.set(name, index);
    return index ?? NOT_FOUND;
  }

  has(name: string): boolean {
    return this.find(name) !== NOT_FOUND;
  }

  add(name: string, place: Place): number {
    if (looseKey(name) === '') throw new InputError(`the ${this.kind} has no name`, place);
    if (this.has(name)) {
      const { file, sheet, ...first } = this.places[this.find(name)];
      throw new InputError(`duplicate ${this.kind} ${quote(name)}: it is also at ${describePlace(first)}`, place);
    }
    this.byKey.set(looseKey(name), this.length);
    if (WHOLE_NUMBER.test(name))
      this.byNumber.set(withoutZeros(name), this.byNumber.has(withoutZeros(name)) ? NOT_FOUND : this.length);
    this.places.push(place);
    return this.list.push(name) - 1;
  }

  findOrAdd(name: string, place: Place): number {
    return this.has(name) ? this.find(name) : this.add(name, place);
  }

  /** Also finds a number that is written with other zeros, where only one name fits. */
  lookUp(name: string): number {
    const index = this.find(name);
    return index === NOT_FOUND && WHOLE_NUMBER.test(name)
      ? (this.byNumber.get(withoutZeros(name)) ?? NOT_FOUND)
      : index;
  }

  require(name: string, place: Place): number {
    const index = this.lookUp(name);
    if (index !== NOT_FOUND) return index;
    throw new InputError(`unknown ${this.kind} ${quote(name)}${nearestHint(name, this.list)}`, place);
  }
}
