/** Puts the page's controls in the place of the flags that messages name. */
import { OPTION_LABELS } from './source.js';

const FLAG =
  /(?:\b(add|give|with) )?(?<![\w"-])--([a-z]+(?:-[a-z]+)*)(?: ("(?:[^"\\]|\\.)*"|(?!or |and |with |to |says |would )[^\s,;)]*[^\s,;.)]))?/gi;

function control(name: string, value = ''): string {
  const text = value.replace(/^"(.*)"$/, '$1');
  const [, subject = '', choice = ''] = /^(?:[a-z]+\.)?(.*)=(.*)$/.exec(text) ?? [];
  if (name === 'column' || name === 'machine-columns')
    return subject && subject !== 'HEADING'
      ? `"${choice === 'note' ? 'not used' : choice}" under "${subject}"`
      : 'the list under its heading';
  if (name === 'table')
    return subject === 'NAME' ? '"Read as"' : `"${choice === 'ignore' ? 'not read' : choice}" for "${subject}"`;
  if (name === 'now') return '"Next day"';
  if (name === 'word') return `"Words" under "${subject.split(':')[0]}"`;
  const option = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  const label = (OPTION_LABELS as Record<string, string>)[option];
  if (!label) return 'another file';
  return /^[a-z][a-z.-]*$/.test(text) ? `"${label}: ${text}"` : `"${label}"`;
}

export const withoutFlags = (message: string) =>
  message.replace(FLAG, (_, verb: string | undefined, name: string, value?: string) => {
    const lead = !verb ? '' : verb === 'with' ? 'with ' : /^[A-Z]/.test(verb) ? 'Choose ' : 'choose ';
    return lead + control(name, value);
  });
