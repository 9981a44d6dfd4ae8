// Small PLCopen projects, written element by element. `from` lists ids, each with `.PIN` for an output of a block.

const attributes = (values = {}) =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${value}"`)
    .join('');
const wires = (from) =>
  `<connectionPointIn>${[from]
    .flat()
    .map((each) => String(each).split('.'))
    .map(([id, pin]) => `<connection refLocalId="${id}"${pin ? ` formalParameter="${pin}"` : ''}/>`)
    .join('')}</connectionPointIn>`;

function element(name, id, { x, y, ...rest } = {}, content = '') {
  return `<${name} localId="${id}"${attributes(rest)}>${y === undefined ? '' : `<position x="${x ?? 0}" y="${y}"/>`}${content}</${name}>\n`;
}

export const RAIL = 1;
export const contact = (id, from, name, more?) =>
  element('contact', id, more, `${wires(from)}<variable>${name}</variable>`);
export const coil = (id, from, name, more?) => element('coil', id, more, `${wires(from)}<variable>${name}</variable>`);
export const value = (id, text) => element('inVariable', id, {}, `<expression>${text}</expression>`);
export const assignment = (id, from, text) =>
  element('outVariable', id, {}, `${wires(from)}<expression>${text}</expression>`);
export const jump = (id, from, label) => element('jump', id, { label }, wires(from));
export const label = (id, name) => element('label', id, { label: name });

export function block(id, typeName, instanceName, inputs, outputs, inOuts = {}) {
  const list = (pins) =>
    Object.entries(pins)
      .map(([pin, from]) => `<variable formalParameter="${pin}">${wires(from)}</variable>`)
      .join('');
  const results = outputs.map((pin) => `<variable formalParameter="${pin}"><connectionPointOut/></variable>`).join('');
  return element(
    'block',
    id,
    { typeName, instanceName },
    `<inputVariables>${list(inputs)}</inputVariables><inOutVariables>${list(inOuts)}</inOutVariables><outputVariables>${results}</outputVariables>`,
  );
}

export const ladder = (...elements) =>
  `<body><LD>\n${element('leftPowerRail', RAIL)}${elements.flat().join('')}</LD></body>`;
export const structuredText = (text) => `<body><ST><xhtml>${text}</xhtml></ST></body>`;

/** Each as `NAME`, with any of `:TYPE`, `=VALUE` and `@ADDRESS`. */
function variables(section, names) {
  const one = (text) => {
    const [, name, type = 'BOOL', initial, address] = /^(\w+)(?::(\w+))?(?:=(\w+))?(?:@(.+))?$/.exec(text);
    const typeElement = /^(BOOL|INT|WORD)$/.test(type) ? `<${type}/>` : `<derived name="${type}"/>`;
    return `<variable${attributes(address ? { name, address } : { name })}><type>${typeElement}</type>${initial ? `<initialValue><simpleValue value="${initial}"/></initialValue>` : ''}</variable>`;
  };
  return `<${section}Vars>${names.split(' ').filter(Boolean).map(one).join('')}</${section}Vars>`;
}

export function unit(name, pouType, declarations, content) {
  const sections = Object.entries(declarations).map(([section, names]) => variables(section, names));
  return `<pou name="${name}" pouType="${pouType}"><interface>${sections.join('')}</interface>${content}</pou>`;
}

export function project(units, { tasks = {}, globals = '' } = {}) {
  const running = Object.entries(tasks).map(
    ([name, programs]) =>
      `<task name="${name}">${programs.map((each) => `<pouInstance name="${each}0" typeName="${each}"/>`).join('')}</task>`,
  );
  const text = `<?xml version="1.0"?>\n<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous>${[units].flat().join('')}</pous></types>
    <instances><configurations><configuration name="c"><resource name="r">${running.join('')}</resource>${variables('global', globals)}</configuration></configurations></instances></project>`;
  return { name: 'project.xml', text };
}

export const program = (declarations, ...elements) =>
  project(unit('main', 'program', declarations, ladder(...elements)));
