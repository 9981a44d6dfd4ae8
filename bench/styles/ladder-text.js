// The pieces of ladder text that the generators in this folder write their programs from.

/** Makes the function that names an input or a coil after a part of the layout, in quotes if it needs them. */
export function suffixed(suffix) {
  return (id) => {
    const name = `${id.replace(/[\s"#]/g, '_')}_${suffix}`;
    return /^[A-Za-z_][\w.-]*$/.test(name) ? name : `"${name}"`;
  };
}

export const not = (name) => `!${name}`;
export const set = (coil) => `set ${coil}`;
export const reset = (coil) => `reset ${coil}`;
export const all = (terms) => terms.join(' & ') || 'true';
export const any = (terms) => (terms.length === 1 ? terms[0] : `(${terms.join(' | ')})`);

/** Some coils, driven by some contacts in series. */
export const rung = (coils, contacts) => `${coils.join(', ')} := ${all(contacts)}`;

/** A comment with the options of `railcheck check` that bind a program, from the pattern for each role. */
export function bindingComment(patterns) {
  const options = Object.entries(patterns).map(([role, pattern]) => `--name ${role}=${pattern}`);
  return `# ${options.join(' ')}`;
}
