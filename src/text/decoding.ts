/** Bytes to text, the limits on file sizes, and the parts of file names. */
import { InputError, quote } from '../problem/errors.js';

/** Sizes in bytes. */
export const SIZE_LIMITS = {
  /** A benchmark or JSON file. */
  file: 256 * 2 ** 20,
  /** All tables of one problem together, or all unpacked parts of a workbook. */
  tables: 128 * 2 ** 20,
} as const;

export function checkFileSize(bytes: number, limit: number, file: string, what = 'the file is'): void {
  if (bytes <= limit) return;
  const mebibytes = (size: number) => `${Math.ceil(size / 2 ** 20)} MiB`;
  throw new InputError(`${what} ${mebibytes(bytes)}, beyond the limit of ${mebibytes(limit)}`, { file });
}

/** What Windows-1252 has where Latin-1 has control codes. Node 20's own decoder leaves these out. */
const WINDOWS_1252_EXTRAS = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function sniffUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, the digits and separators give it away: every other byte of them is zero.
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index & 1]++;
  });
  if (Math.max(...zeros) * 8 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Chinese Excel writes each character as two high bytes. Western accents come alone, or in pairs inside a word. */
function looksChinese(bytes: Uint8Array): boolean {
  const runs = String.fromCharCode(...bytes.subarray(0, 2 ** 14)).match(/[a-z]?[\u0080-\u00ff]+(?=.)/gis) ?? [];
  const high = runs.map((run) => run.replace(/^[a-z]/i, ''));
  return high.every((run) => run.length % 2 === 0) && runs.some((run, index) => run === high[index] && run.length > 0);
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

/** Gives the encoding's usual name. @throws InputError for one that is unknown. */
export function checkEncoding(name: string): string {
  try {
    return new TextDecoder(name.replace(/^cp-?932$/i, 'shift_jis').replace(/^cp-?949$/i, 'euc-kr')).encoding;
  } catch {
    throw new InputError(`${quote(name)} is not an encoding such as windows-1251, shift_jis or euc-kr`);
  }
}

const decodeWestern = (bytes: Uint8Array) =>
  new TextDecoder('latin1')
    .decode(bytes)
    .replace(/[\u0080-\u009f]/g, (code) => WINDOWS_1252_EXTRAS[code.charCodeAt(0) - 0x80]);

/** A code page gives few characters that are valid UTF-8 by chance, and many that are not. */
function isMostlyUtf8(text: string): boolean {
  let [valid, stray] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\ufffd') stray++;
    else if (text.charCodeAt(at) > 127) valid++;
  }
  return valid > 0 && stray <= Math.max(1, valid / 4);
}

function decodeBytes(bytes: Uint8Array, file: string, warn?: (reason: string) => void, encoding?: string): string {
  const utf16 = sniffUtf16(bytes);
  const unicode = tryDecoding(bytes, utf16 ?? 'utf-8');
  if (unicode !== undefined) return unicode;
  if (utf16) throw new InputError('the text is not valid UTF-16', { file });
  const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const given = isMarked ? 'utf-8' : encoding && checkEncoding(encoding);
  if (given && given !== 'utf-8') {
    const text = given === 'windows-1252' ? decodeWestern(bytes) : tryDecoding(bytes, given);
    if (text === undefined) throw new InputError(`the text is not valid ${given}`, { file });
    return text;
  }
  const lenient = new TextDecoder().decode(bytes);
  const chinese = !given && looksChinese(bytes) ? tryDecoding(bytes, 'gb18030') : undefined;
  if (given || (chinese === undefined && isMostlyUtf8(lenient))) {
    warn?.(`line ${lineAt(lenient, lenient.indexOf('\ufffd'))} has a byte that is not UTF-8, which is read as \ufffd`);
    return lenient;
  }
  warn?.(
    `not UTF-8, so read as ${chinese ? 'GB 18030' : 'Windows-1252'}; if names look wrong, add --encoding with its code page, such as windows-1251, shift_jis or euc-kr`,
  );
  return chinese ?? decodeWestern(bytes);
}

/**
 * The one place where bytes become text, with every line end as `\n`.
 * @param encoding Of text that is not Unicode. Default: GB 18030 or Windows-1252, by its looks.
 */
export function decodeText(
  content: Uint8Array | string,
  file: string,
  warn?: (reason: string) => void,
  encoding?: string,
): string {
  let text = typeof content === 'string' ? content : decodeBytes(content, file, warn, encoding);
  text = text.replace(/^\ufeff+/, '');
  if (text.includes('\r')) text = text.replace(/\r{1,2}\n|\r/g, '\n');
  // DOS tools end a file with Ctrl-Z.
  if (text.endsWith('\u001a')) text = text.slice(0, -1);
  const zero = text.indexOf('\0');
  if (zero >= 0) throw new InputError('this is not text: it has a zero byte', { file, line: lineAt(text, zero) });
  return text;
}

export const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

export const fileStem = (path: string): string => baseName(path).replace(/\.[^.]*$/, '');

export const fileExtension = (path: string): string => /\.[^.\\/]+$/.exec(path)?.[0].toLowerCase() ?? '';
