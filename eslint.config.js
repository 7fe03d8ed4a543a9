import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** What each top-level folder may import, besides itself and `contracts`. */
const allowedImports = {
  contracts: [],
  migrations: [],
  client: [],
  broker: ['migrations'],
  verifier: ['client'],
  stub: ['client'],
  cli: ['verifier', 'stub', 'client', 'broker'],
};

const impure = {
  regex: '^(node:(fs|http|https|net|dns|child_process)|undici|kysely|express|pg|better-sqlite3)(/|$)',
  message: 'This folder is pure: no network, database or files.',
};

function layerPattern(layer) {
  const allowed = [layer, 'contracts', ...allowedImports[layer]];
  const forbidden = [...Object.keys(allowedImports), 'test', 'bench', 'examples'].filter(
    (name) => !allowed.includes(name),
  );
  return { regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `Imports point one way: see docs/architecture.md.` };
}

const restrict = (folder, ...patterns) => ({
  files: [`${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['dist', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-undef': 'off',
      'max-lines': ['error', { max: 400 }],
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  ...Object.keys(allowedImports).map((layer) => restrict(layer, layerPattern(layer))),
  restrict('contracts', layerPattern('contracts'), impure),
  restrict('broker/gate', layerPattern('broker'), impure),
  // Kysely's expression builder is made to be destructured, though its functions are typed as methods.
  { files: ['broker/**'], rules: { '@typescript-eslint/unbound-method': 'off' } },
  { files: ['**/*.js'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'off' } },
  {
    files: ['test/**', '*.config.{js,ts}'],
    extends: [typescript.configs.disableTypeChecked],
    rules: {
      'max-lines': ['error', { max: 600 }],
      '@typescript-eslint/consistent-type-assertions': 'off',
      '@typescript-eslint/explicit-module-boundary-types': 'off',
    },
  },
);
