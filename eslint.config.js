import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // One effect a statement.
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: {
      'no-nested-ternary': 'error',
      'no-multi-assign': 'error',
      'no-sequences': ['error', { allowInParentheses: false }],
      'max-lines-per-function': ['error', { max: 60, skipBlankLines: true, skipComments: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: ':not(ExpressionStatement, ForStatement) > AssignmentExpression',
          message: 'Give the assignment a statement of its own.',
        },
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: 'Declare each on its own line.',
        },
        {
          selector: ':matches(ForStatement, WhileStatement) > EmptyStatement.body',
          message: 'Do the work of a loop in its body.',
        },
      ],
    },
  },
  {
    // Library code never prints and never exits.
    files: ['index.ts', '{io,checker,lang,ladder,railway,api}/**/*.ts'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['exit', 'exitCode', 'stdout', 'stderr'].map((property) => ({ object: 'process', property })),
      ],
    },
  },
);
