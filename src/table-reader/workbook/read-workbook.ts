/** The sheets of an .xlsx file. Each is parsed when it is first scanned. */
import { InputError } from '../../problem/errors.js';
import type { Table } from '../cells/table.js';
import { unitNamed } from '../cells/units.js';
import { isSet, type NumberKind, readSheet, richText } from './read-sheet.js';
import { decodeEscapes, walkXml, type XmlVisitor } from './xml.js';
import { openZip } from './zip.js';

/** The built-in formats that are not plain numbers. 27 to 36 and 50 to 58 are East Asian, and of those 32 and 33 are times everywhere. */
const TIMES_WITHOUT_SECONDS = [18, 20, 32];
const TIMES = [...TIMES_WITHOUT_SECONDS, 19, 21, 33, 45, 46, 47];
const DATE_WITH_TIME = 22;
const ELAPSED_TIME = 46;
const DAYS_FROM_1900_TO_1904 = 1462;

function kindOfFormat(id: number, code: string | undefined): NumberKind {
  if (code === undefined) {
    if (TIMES.includes(id))
      return { kind: 'time', withoutSeconds: TIMES_WITHOUT_SECONDS.includes(id), isElapsed: id === ELAPSED_TIME };
    if (id === DATE_WITH_TIME) return { kind: 'date', withTime: true };
    return { kind: (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : 'number' };
  }
  // Quoted text, escaped characters, colours and locales say nothing of the value.
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  if (/[yd]/i.test(symbols)) return { kind: 'date', withTime: /h/i.test(symbols) };
  if (/[hs]|\[m+\]/i.test(symbols))
    return {
      kind: 'time',
      withoutSeconds: /h.*m/i.test(symbols) && !/s/i.test(symbols),
      isElapsed: symbols.includes('['),
    };
  if (/m/i.test(symbols)) return { kind: 'date' };
  const suffix = /^[^;"]*"\s*(\p{L}+)\.?"(;|$)/u.exec(code)?.[1] ?? '';
  return { kind: 'number', digits: /^0+$/.test(code) ? code.length : 0, suffix: unitNamed(suffix) && suffix };
}

function stylesVisitor(kinds: NumberKind[]): XmlVisitor {
  const codes = new Map<number, string>();
  let section = '';
  return {
    open(tag, { numFmtId, formatCode }) {
      if (['numFmts', 'cellXfs', 'cellStyleXfs', 'dxfs'].includes(tag)) section = tag;
      if (tag === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode ?? '');
      if (tag === 'xf' && section === 'cellXfs')
        kinds.push(kindOfFormat(Number(numFmtId), codes.get(Number(numFmtId))));
    },
  };
}

function stringsVisitor(strings: string[]): XmlVisitor {
  const text = richText();
  return {
    open: text.open,
    close: (tag, content) => (tag === 'si' ? strings.push(text.take()) : text.close(tag, content)),
  };
}

export const SAVE_AS = 'open it and save it as .xlsx';

function resolvePart(folder: string, target: string): string {
  const steps: string[] = [];
  for (const step of (target.startsWith('/') ? target : folder + target).split('/')) {
    if (step === '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export function readWorkbook(bytes: Uint8Array, file: string): Table[] {
  const part = openZip(bytes, file);
  const required = (name: string | undefined) => {
    const content = name === undefined ? undefined : part(name);
    if (content) return content;
    throw new InputError(`this is not an .xlsx workbook, or it is damaged: ${name ?? 'a sheet'} is missing`, { file });
  };
  /** A part's relationships, whose targets are relative to its folder. */
  const linksOf = (owner: string) => {
    const folder = owner.slice(0, owner.lastIndexOf('/') + 1);
    const links: { id: string; type: string; path: string }[] = [];
    const open = (tag: string, { Id, Type = '', Target = '' }: Record<string, string>) => {
      if (tag === 'Relationship') links.push({ id: Id, type: Type, path: resolvePart(folder, Target) });
    };
    walkXml(required(`${folder}_rels/${owner.slice(folder.length)}.rels`), { file }, { open });
    return links;
  };
  if (part('content.xml'))
    throw new InputError(`this is an .ods spreadsheet, which cannot be read; ${SAVE_AS}`, { file });
  const main =
    (part('_rels/.rels') && linksOf('').find(({ type }) => type.endsWith('/officeDocument'))?.path) ||
    'xl/workbook.xml';
  if (main.endsWith('.bin'))
    throw new InputError(`this is a binary .xlsb workbook, which cannot be read; ${SAVE_AS}`, { file });

  const context = { strings: [] as string[], kinds: [] as NumberKind[], epoch: 0, isUncalculated: false };
  const sheets: { name: string; link?: string; hidden: boolean }[] = [];
  walkXml(
    required(main),
    { file },
    {
      open(tag, attributes) {
        const link = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
        if (tag === 'sheet')
          sheets.push({
            name: decodeEscapes(attributes.name ?? ''),
            link,
            hidden: /hidden/i.test(attributes.state ?? ''),
          });
        if (tag === 'workbookPr' && isSet(attributes.date1904)) context.epoch = DAYS_FROM_1900_TO_1904;
        if (tag === 'calcPr') context.isUncalculated = isSet(attributes.fullCalcOnLoad);
      },
    },
  );
  if (sheets.length === 0) throw new InputError('this is not an .xlsx workbook: it has no sheets', { file });
  const links = linksOf(main);

  for (const [type, visitor] of [
    ['/sharedStrings', stringsVisitor(context.strings)],
    ['/styles', stylesVisitor(context.kinds)],
  ] as const) {
    const link = links.find((candidate) => candidate.type.endsWith(type));
    if (link) walkXml(required(link.path), { file }, visitor);
  }
  return sheets.map(({ name, link, hidden }) => {
    const place = { file, sheet: name };
    let sheet: ReturnType<typeof readSheet> | undefined;
    const parsed = () => {
      sheet ??= readSheet(required(links.find(({ id }) => id === link)?.path), context, place);
      return sheet;
    };
    return {
      name,
      place,
      hidden,
      hiddenColumns: () => parsed().hiddenColumns,
      scan: (visit) => void parsed().rows.every((row) => visit(row) !== false),
    };
  });
}
