// Finds the names that a piece of Structured Text may write. That language is not modelled, so it is only cut into
// tokens, and not parsed. To find too many names is safe, but to miss one could make a proof wrong.

const STRING = /'[^'\n]*'|"[^"\n]*"/;
// A comment counts as one only if it is closed, because to take code for a comment could hide a write.
const COMMENT = /\/\/.*|\(\*[^]*?\*\)|\/\*[^]*?\*\//;
const NAME = /[\\%]?[A-Za-z_][\w:]*(?<!:)(?:\.\w+)*/g;
/** Rockwell also has `[:=]`, which is an assignment that is not retained. */
const ASSIGNMENT = /\[?:=\]?/;
const TOKEN = new RegExp([STRING, COMMENT, NAME, ASSIGNMENT, /\S/].map(({ source }) => source).join('|'), 'g');
const STARTS_STRING_OR_COMMENT = /^(['"].|\/\/|[(/]\*)/s;

/** The keywords that a bracket or a name may follow. */
const KEYWORD = /^(if|elsif|while|until|case|and|or|xor|not|mod|then|else|do|of|to|by)$/i;
const BEFORE_STATEMENT = /^(;|then|else|do|of)$/i;

/** The names that are assigned, called, or passed in a call. */
export function namesWrittenBy(text: string): string[] {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !STARTS_STRING_OR_COMMENT.test(token));
  const written: string[] = [];
  /** For each open bracket, whether it holds the arguments of a call. */
  const brackets: boolean[] = [];
  /** The names so far in this statement, outside calls. They are written if an assignment follows. */
  let possibleTargets: string[] = [];
  for (const [index, token] of tokens.entries()) {
    const previous = tokens[index - 1] ?? '';
    if (token === '(') {
      brackets.push(previous === ']' || isName(previous));
    } else if (token === ')') {
      brackets.pop();
    } else if (BEFORE_STATEMENT.test(token)) {
      possibleTargets = [];
    } else if (isName(token)) {
      const isInCall = brackets.includes(true) || tokens[index + 1] === '(';
      if (isInCall) written.push(token);
      else possibleTargets.push(token);
    }
    if (writesWhatPrecedes(token, previous)) {
      written.push(...possibleTargets);
      possibleTargets = [];
    }
  }
  return written;
}

function isName(token: string): boolean {
  return /^[\\%]?[A-Za-z_]/.test(token) && !KEYWORD.test(token);
}

/** An assignment does, and so does the call of an element of an array, as in `timers[i](...)`. */
function writesWhatPrecedes(token: string, previous: string): boolean {
  // CODESYS also assigns with `S=`, `R=` and `REF=`.
  if (token === '=') return /^(s|r|ref)$/i.test(previous);
  if (token === '(') return previous === ']';
  return token.includes(':=');
}

/** Every word of a text that could be a name. */
export function possibleNamesIn(text: string): string[] {
  return text.match(NAME) ?? [];
}
