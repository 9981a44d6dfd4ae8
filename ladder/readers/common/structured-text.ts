const NOT_CALLS = /^(if|elsif|while|until|case|and|or|xor|not|mod|then|else|do|of|to|by)$/i;
// Only a comment that surely is one is passed over: to take code for a comment could hide a write.
const TOKEN =
  /'[^'\n]*'|"[^"\n]*"|\/\/.*|\(\*[^]*?\*\)|\/\*[^]*?\*\/|[\\%]?[A-Za-z_][\w:]*(?<!:)(?:\.\w+)*|\[?:=\]?|\S/g;

/** The names that Structured Text may write: those that are assigned, called, or passed in a call. */
export function namesWrittenBy(text: string): string[] {
  const tokens = (text.match(TOKEN) ?? []).filter((token) => !/^(['"].|\/\/|[(/]\*)/s.test(token));
  const isName = (token = ''): boolean => /^[\\%]?[A-Za-z_]/.test(token);
  const written: string[] = [];
  const brackets: boolean[] = [];
  /** Since the last statement, outside calls. */
  let seen: string[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token === '(')
      brackets.push(tokens[index - 1] === ']' || (isName(tokens[index - 1]) && !NOT_CALLS.test(tokens[index - 1])));
    else if (token === ')') brackets.pop();
    else if (isName(token) && NOT_CALLS.test(token)) seen = /^(then|else|do|of)$/i.test(token) ? [] : seen;
    else if (isName(token)) (brackets.includes(true) || tokens[index + 1] === '(' ? written : seen).push(token);
    else if (token === ';') seen = [];
    // CODESYS also assigns with `S=`, `R=` and `REF=`.
    if (
      token.includes(':=') ||
      (token === '=' && /^(s|r|ref)$/i.test(tokens[index - 1])) ||
      (token === '(' && tokens[index - 1] === ']')
    )
      written.push(...seen.splice(0));
  }
  return written;
}

/** Every name in a text. */
export function namesIn(text: string): string[] {
  return text.match(/[\\%]?[A-Za-z_][\w:]*(?<!:)(?:\.\w+)*/g) ?? [];
}
