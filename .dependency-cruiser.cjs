// Which folder may import which, and that no files import each other in a ring. Type imports count.
// scripts/folder-cycles.js does the same for rings of folders.

const mayImport = {
  io: [],
  checker: ['io'],
  lang: ['io', 'checker'],
  ladder: ['io', 'checker'],
  railway: ['io', 'checker', 'ladder'],
  api: ['io', 'checker', 'lang', 'ladder', 'railway'],
  cli: ['io', 'checker', 'lang', 'ladder', 'railway', 'api'],
};

module.exports = {
  forbidden: [
    ...Object.entries(mayImport).map(([folder, allowed]) => ({
      name: `imports-of-${folder}`,
      severity: 'error',
      from: { path: `^${folder}/` },
      to: { dependencyTypes: ['local'], pathNot: `^(${[folder, ...allowed].join('|')})/` },
    })),
    { name: 'no-cycle', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'certificates-share-no-code-with-the-solver',
      severity: 'error',
      from: { path: '^checker/certificates/' },
      to: { dependencyTypes: ['local'], dependencyTypesNot: ['type-only'], pathNot: '^(io|checker/certificates)/' },
    },
  ],
  options: { doNotFollow: { path: 'node_modules' }, tsPreCompilationDeps: true },
};
